import { projectsOf } from "../../formats/yaml/project.ts";
import { CUSTOM_BROWSER, NONE, sampleTerm } from "../../formats/yaml/terms.ts";
import { linesOf } from "../../model/namespace.ts";
import { valueFix } from "../../model/problem.ts";
import { nearest } from "../../text/nearest.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";

export const TERM_BROWSER: StateCheck = {
  id: "term-browser",
  severity: "error",
  format: "yaml",
  title: "The term browser is unknown",
  explanation:
    "`term_browser` is one of the names in the settings, `custom` or `none`. With any other, the project's terms lead nowhere. The URL of a browser of the project's own goes in `term_url`.",
  *run({ service: { settings }, namespaces }) {
    const names = [...Object.keys(settings.terms?.browsers ?? {}), CUSTOM_BROWSER, NONE];
    for (const project of projectsOf({ namespaces })) {
      const browser = project.termBrowser;
      if (!browser || names.includes(browser.value)) continue;
      const meant = nearest(browser.value, names);
      const choices = browser.value.includes("/")
        ? "Write `term_browser: custom`, and put the URL in `term_url`."
        : `Use one of ${names.map(quoteValue).join(", ")}.`;
      const advice = meant ? `Did you mean ${quoteValue(meant)}?` : choices;
      yield {
        file: project.file,
        line: browser.line,
        column: browser.column,
        message: `${quoteValue(`${settings.root}/${sampleTerm(settings, project)}`)} would lead nowhere, since no term browser is called ${quoteValue(browser.value)}. ${advice}`,
        fix: meant === undefined ? undefined : valueFix(linesOf(project), browser, meant, `Write ${quoteValue(meant)}`),
      };
    }
  },
};
