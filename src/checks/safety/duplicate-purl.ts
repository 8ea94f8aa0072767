import { code, type Problem } from "../../config/problem.ts";
import { writtenPath } from "../../routing/automata/natural-paths.ts";
import type { Rule } from "../../routing/rule.ts";
import type { StateCheck } from "../check.ts";
import { atSource, placeOf, purl } from "./problems.ts";
import { unusedIn } from "./unused-rules.ts";

export const DUPLICATE_PURL: StateCheck = {
  id: "duplicate-purl",
  severity: "warning",
  title: "A PURL is defined twice",
  explanation:
    "The first match wins, so the second definition is never used. Often a line was copied, and its name was meant to be changed. Paths match in any case, so `/A.owl` and `/a.owl` are the same PURL. Correct the name, or delete one of the two.",
  *run(scope): Iterable<Problem> {
    for (const { kind, rule, winners } of unusedIn(scope)) {
      const [first] = winners;
      if (kind !== "duplicate" || !first || first.file !== rule.file || !scope.files.has(rule.file)) continue;
      const written = writtenPath(rule);
      const name = written === undefined ? `The regex ${code(rule.pattern)}` : purl(written);
      const message = `${name} is already defined at ${placeOf(first, rule.file)}${otherTarget(first, rule)}, so this is never used. Correct the name, or delete one of the two.`;
      yield atSource(rule, message, rule.pattern);
    }
  },
};

function otherTarget({ target, entry }: Rule, repeated: Rule): string {
  if (target === undefined || target === repeated.target) return "";
  return `, with the target ${code(entry?.replacement?.value ?? target)}`;
}
