import type { Service } from "../../formats/format.ts";
import { fileOf } from "../../formats/yaml/layout.ts";
import { type Project, projectsOf, purlOf } from "../../formats/yaml/project.ts";
import { CUSTOM_BROWSER, sampleTerm, termStart } from "../../formats/yaml/terms.ts";
import { resolve } from "../../model/resolve.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";
import { filesWithFaults } from "../scope.ts";

export const CUSTOM_TERM_RULE: StateCheck = {
  id: "custom-term-rule",
  severity: "warning",
  format: "yaml",
  title: "A custom term browser has no rule",
  explanation:
    "`term_browser: custom` needs a `term_url`, or else a rule that an admin writes in the [shared file](project-files.md#shared-files). An entry in the project's own file does not do, since terms are not below its base. Add `term_url`, or choose a browser that the settings name. A namespace that has no terms says `term_browser: none`.",
  *run({ service, namespaces, files }) {
    const { settings } = service;
    const sharedFile = fileOf(settings, settings.sharedFile);
    const faulty = filesWithFaults(service);
    if (faulty.has(sharedFile)) return;
    for (const project of projectsOf(files.has(sharedFile) ? service : { namespaces })) {
      if (project.shared || project.termBrowser?.value !== CUSTOM_BROWSER) continue;
      // A `term_url` that cannot be read has its own error.
      if (project.termUrl || (faulty.has(project.file) && project.text.includes("term_url"))) continue;
      const purl = `${settings.root}/${sampleTerm(settings, project)}`;
      if (hasRule(service, project, purl)) continue;
      const message = `${quoteValue(purl)} would reach no term browser, since ${quoteValue(sharedFile)} has no entry for these terms. Add \`term_url\` with the URL of a term's page, or choose another \`term_browser\`. If there are no terms, write \`term_browser: none\`.`;
      yield { file: project.file, line: project.termBrowser.line, message, subject: project.id };
    }
  },
};

function hasRule(service: Service, project: Project, purl: string): boolean {
  const { routing, settings } = service;
  if (resolve(routing, { path: purl }).rule?.origin.namespace?.shared) return true;
  const start = termStart(settings, project);
  if (project.exampleTerms.some(({ value }) => value.startsWith(start))) return false;
  // Custom ids need not be numbers, so the invented one proves nothing against a rule that names the IDSPACE.
  const shared = projectsOf(service).find((other) => other.shared);
  return (
    shared?.entries.some((entry) => entry.kind !== "exact" && purlOf(shared, entry).includes(`/${start}`)) ?? false
  );
}
