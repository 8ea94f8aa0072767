import type { Branch, Entry, Project } from "../config/project.ts";
import type { Settings } from "../config/settings.ts";
import { isRedirect } from "../config/status.ts";
import { decoded, literalMatcher, regexMatcher, targetOf } from "./make-rule.ts";
import type { Condition, Rule } from "./rule.ts";

type Outcome = Pick<Branch, "replacement" | "status" | "line">;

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
  // A client that takes anything, or any `text/*` where there is text, or says nothing, is never refused.
  const fallback = entry.replacement || !isRedirect(entry.status) ? entry : first;
  const named = new Set(entry.branches.flatMap(typesOf));
  const offer = (outcome: Outcome, ranges: readonly string[]): void => {
    const fresh = [...new Set(ranges)].filter((range) => !named.has(range));
    for (const range of fresh) named.add(range);
    if (fresh.length > 0) rules.push(ruleFor(outcome, fresh.map(accepts)));
  };
  offer(fallback, ["*/*"]);
  for (const branch of entry.branches)
    offer(
      branch,
      typesOf(branch).map((type) => type.replace(/\/.*/, "/*")),
    );
  return [...rules, ruleFor({ status: 406, line: entry.line }, [{ kind: "any-accept" }]), ruleFor(fallback)];
}

function conditionsOf(branch: Branch): Condition[] {
  const types = typesOf(branch).map(accepts);
  return branch.browsers ? [...types, { kind: "browser" }] : types;
}

function typesOf(branch: Branch): string[] {
  return branch.accept.map((type) => type.value.toLowerCase());
}

function accepts(type: string): Condition {
  return { kind: "accepts", type };
}
