import { type Entry, type Project, projectsOf } from "../../formats/yaml/project.ts";
import type { Settings } from "../../model/settings.ts";
import type { CheckInfo, StateCheck } from "../check.ts";

/** Gives the message for an exact or prefix entry whose path is wrong. */
export type PathInspector = (entry: Entry, project: Project, settings: Settings) => string | undefined;

export function pathCheck(info: CheckInfo, inspect: PathInspector): StateCheck {
  return {
    ...info,
    *run({ service, namespaces }) {
      for (const project of projectsOf({ namespaces })) {
        for (const entry of project.entries) {
          const message = entry.kind === "regex" ? undefined : inspect(entry, project, service.settings);
          const { value, line, column } = entry.source;
          if (message !== undefined) yield { file: project.file, line, column, message, subject: value };
        }
      }
    },
  };
}
