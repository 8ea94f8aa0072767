import type { Branch, Entry, Project } from "../config/project.ts";
import type { Settings } from "../config/settings.ts";
import { isRedirect } from "../config/status.ts";
import { decoded, literalMatcher, regexMatcher, targetOf } from "./make-rule.ts";
import type { Condition, Rule } from "./rule.ts";

type Outcome = Pick<Branch, "replacement" | "status" | "line">;

const ANYTHING: Condition = { kind: "accepts", type: "*/*" };

/** One rule for a plain entry; for a negotiated one, a rule for each choice and then those for other clients. */
export function compileEntry(settings: Settings, project: Project, entry: Entry): Rule[] {
  const source = decoded(entry.source);
  const { pattern, lead } =
    entry.kind === "regex"
      ? regexMatcher(source)
      : literalMatcher({ value: project.base + source.value, line: source.line }, entry.kind, entry.caseSensitive);

  const ruleFor = ({ replacement, status, line }: Outcome, when?: readonly Condition[]): Rule => {
    const target = replacement && targetOf(settings, decoded(replacement)) + (entry.kind === "prefix" ? "$1" : "");
    return { pattern, lead, status, target, when, role: "entry", file: project.file, line, project, entry };
  };

  const [first] = entry.branches;
  if (!first) return [ruleFor(entry)];
  const rules = entry.branches.map((branch) => ruleFor(branch, conditionsOf(branch)));
  if (entry.otherwise === "continue") return rules;
  if (entry.otherwise === "default") return [...rules, ruleFor(entry)];
  // A client that takes anything, or says nothing, is never refused.
  const fallback = entry.replacement || !isRedirect(entry.status) ? entry : first;
  const named = entry.branches.some((branch) => branch.accept.some((type) => type.value === "*/*"));
  if (!named) rules.push(ruleFor(fallback, [ANYTHING]));
  return [...rules, ruleFor({ status: 406, line: entry.line }, [{ kind: "any-accept" }]), ruleFor(fallback)];
}

function conditionsOf(branch: Branch): Condition[] {
  const types = branch.accept.map((type): Condition => ({ kind: "accepts", type: type.value.toLowerCase() }));
  return branch.browsers ? [...types, { kind: "browser" }] : types;
}
