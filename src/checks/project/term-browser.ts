import { nearest } from "../../config/nearest.ts";
import { code } from "../../config/problem.ts";
import type { StateCheck } from "../check.ts";
import { valueFix } from "../redirects.ts";
import { CUSTOM_BROWSER, sampleTerm } from "./terms.ts";

export const TERM_BROWSER: StateCheck = {
  id: "term-browser",
  severity: "error",
  title: "The term browser is unknown",
  explanation:
    "`term_browser` is one of the names in the settings, or `custom`. With any other, the project's terms lead nowhere.",
  *run({ service: { settings }, projects }) {
    const names = [...Object.keys(settings.terms?.browsers ?? {}), CUSTOM_BROWSER];
    for (const project of projects) {
      const browser = project.termBrowser;
      if (!browser || names.includes(browser.value)) continue;
      const meant = nearest(browser.value, names);
      const advice = meant ? `Did you mean ${code(meant)}?` : `Use one of ${names.map(code).join(", ")}.`;
      yield {
        file: project.file,
        line: browser.line,
        column: browser.column,
        message: `${code(`${settings.root}/${sampleTerm(settings, project)}`)} would lead nowhere, since no term browser is called ${code(browser.value)}. ${advice}`,
        fix: meant === undefined ? undefined : valueFix(project, browser, meant, `Write ${code(meant)}`),
      };
    }
  },
};
