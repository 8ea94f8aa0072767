import { idOf } from "../../formats/yaml/layout.ts";
import { projectsOf } from "../../formats/yaml/project.ts";
import { linesOf } from "../../model/namespace.ts";
import { valueFix } from "../../model/problem.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";

export const BASE_URL: StateCheck = {
  id: "base-url",
  severity: "error",
  format: "yaml",
  locked: true,
  title: "`base_url` does not follow from the file's name",
  explanation:
    "A project's PURLs are under the root and the file's name, with no final slash, whatever `base_url` says. Any other value would mislead the file's readers, or claim another project's PURLs.",
  *run({ service: { settings }, namespaces }) {
    for (const project of projectsOf({ namespaces })) {
      const { file, id, idspace, baseUrl } = project;
      const base = project.base || "/";
      if (!baseUrl || baseUrl.value === base) continue;
      // Where the IDSPACE disagrees too, it may be the file's name that is wrong.
      const isCertain = project.shared || idOf(settings, idspace.value) === id;
      yield {
        file,
        line: baseUrl.line,
        column: baseUrl.column,
        message: `\`base_url\` says ${quoteValue(baseUrl.value)}, but the PURLs of this file are under ${quoteValue(base)}. Write ${quoteValue(`base_url: ${base}`)}${isCertain ? "" : ", or rename the file"}.`,
        fix: isCertain ? valueFix(linesOf(project), baseUrl, base, `Set base_url to ${quoteValue(base)}`) : undefined,
      };
    }
  },
};
