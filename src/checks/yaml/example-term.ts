import { projectRules } from "../../formats/yaml/compile-project.ts";
import { idOf } from "../../formats/yaml/layout.ts";
import { type Project, projectsOf } from "../../formats/yaml/project.ts";
import { termShape, termStart } from "../../formats/yaml/terms.ts";
import { linesOf } from "../../model/namespace.ts";
import { valueFix } from "../../model/problem.ts";
import type { Settings } from "../../model/settings.ts";
import { compilePattern } from "../../pattern/pattern.ts";
import { toBytes } from "../../text/bytes.ts";
import { lastSegment } from "../../text/path.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";

export const EXAMPLE_TERM: StateCheck = {
  id: "example-term",
  severity: "error",
  format: "yaml",
  locked: true,
  title: "An example term is not one of the project's",
  explanation:
    "Each example term is a test of the project's term rule, and this one fails. It is left from a copied file, has a colon in place of the underscore, or spells the IDSPACE with other capitals. Give the id as it stands at the end of the term's PURL. Under OBO's preset an id has only digits after the underscore. A project whose ids have letters too says so in `term_pattern`.",
  *run({ service: { settings }, namespaces }) {
    for (const project of projectsOf({ namespaces })) {
      for (const term of hasOwnIdspace(settings, project) ? project.exampleTerms : []) {
        if (isTermOf(settings, project, term.value)) continue;
        const meant = correctedTerm(settings, project, term.value);
        // If only the case differs, the mistake may be in the IDSPACE and not in the term.
        const isCertain = meant !== undefined && term.value.includes(project.idspace.value);
        const advice = meant
          ? `Write ${quoteValue(meant)}${isCertain ? "" : ", or correct the capitals of `idspace`"}.`
          : adviceOnId(settings, project, term.value);
        yield {
          file: project.file,
          line: term.line,
          column: term.column,
          message: `${quoteValue(`${settings.root}/${term.value}`)} would not reach this project's term browser. ${advice}`,
          fix: isCertain ? valueFix(linesOf(project), term, meant, `Write ${quoteValue(meant)}`) : undefined,
        };
      }
    }
  },
};

function adviceOnId(settings: Settings, project: Project, term: string): string {
  const start = termStart(settings, project);
  const shape = settings.terms && termShape(settings.terms);
  const localId = term.startsWith(start) ? term.slice(start.length) : "";
  if (!shape || !/^[\w.:-]{1,40}$/.test(localId)) {
    const example = project.termPattern
      ? `which start with ${quoteValue(start)}`
      : `such as ${quoteValue(`${start}0000001`)}`;
    return `Give one of this project's ids, ${example}.`;
  }
  const current = project.termPattern?.value ?? shape.localId;
  const takes = current === "\\d+" || current === "[0-9]+" ? "digits" : `what matches ${quoteValue(current)}`;
  // The ids that worked so far must go on working.
  const wider = `${current.replace(/^\^|\$$/g, "")}|${localId.replaceAll(".", "\\.").replace(/\d+/g, "\\d+")}`;
  const line = quoteValue(`term_pattern: '${wider}'`);
  return `The pattern of terms takes only ${takes} after ${quoteValue(start)}. If ${quoteValue(term)} is a real id, ${project.termPattern ? "write" : "add the line"} ${line}, which an admin then approves.`;
}

/** A missing or foreign IDSPACE has its own error, and would make every term look wrong. */
function hasOwnIdspace(settings: Settings, { shared, id, idspace, text }: Project): boolean {
  return !shared && idOf(settings, idspace.value) === id && /\bidspace["']?\s*:/.test(text);
}

/** Without a term rule of the project's own, the form of its ids is not known beyond their start. */
function isTermOf(settings: Settings, project: Project, term: string): boolean {
  const [rule] = projectRules(settings, project).terms;
  if (!rule) return term.startsWith(termStart(settings, project));
  return Boolean(compilePattern(rule.pattern).exec(toBytes(`${settings.root}/${term}`)));
}

/** The project's id for a term that is written as a CURIE, as a whole PURL or with other capitals. */
function correctedTerm(settings: Settings, project: Project, term: string): string | undefined {
  const name = lastSegment(term);
  const { value: idspace } = project.idspace;
  if (!name.toLowerCase().startsWith(idspace.toLowerCase())) return undefined;
  const meant = termStart(settings, project) + name.slice(idspace.length).replace(/^[:_ -]+/, "");
  return isTermOf(settings, project, meant) ? meant : undefined;
}
