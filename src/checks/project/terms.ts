import type { Project } from "../../config/project.ts";
import type { Settings } from "../../config/settings.ts";

/** The `term_browser` of a project whose term rule is an entry of the shared file. */
export const CUSTOM_BROWSER = "custom";

/** What every term id of the project starts with: its IDSPACE, and the plain text after it in the settings' pattern. */
export function termStart({ terms }: Settings, { idspace }: Project): string {
  return idspace.value + (/^\{IDSPACE\}([\w:/-]*)(?![?*{])/.exec(terms?.pattern ?? "")?.[1] ?? "");
}

/** A term id to show in a message. */
export function sampleTerm(settings: Settings, project: Project): string {
  const start = termStart(settings, project);
  return project.exampleTerms.find(({ value }) => value.startsWith(start))?.value ?? `${start}0000001`;
}
