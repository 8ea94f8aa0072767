import type { Problem } from "../../model/problem.ts";
import { type Rule, writtenPath } from "../../model/rule.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";
import { atSource, placeOf, purl } from "../messages.ts";
import { unusedIn } from "./unused-rules.ts";

export const DUPLICATE_PURL: StateCheck = {
  id: "duplicate-purl",
  severity: "warning",
  format: "yaml",
  title: "A PURL is defined twice",
  explanation:
    "The first match wins, so the second definition is never used. Often a line was copied, and its name was meant to be changed. Paths match in any case, so `/A.owl` and `/a.owl` are the same PURL. Correct the name, or delete one of the two.",
  *run(scope): Iterable<Problem> {
    for (const { kind, rule, winners } of unusedIn(scope)) {
      const [first] = winners;
      const { file } = rule.origin;
      if (kind !== "duplicate" || first?.origin.file !== file || !scope.files.has(file)) continue;
      const written = writtenPath(rule);
      const name = written === undefined ? `The regex ${quoteValue(rule.pattern)}` : purl(written);
      const message = `${name} is already defined at ${placeOf(first, file)}${otherTarget(first, rule)}, so this is never used. Correct the name, or delete one of the two.`;
      yield atSource(rule, message, rule.pattern);
    }
  },
};

function otherTarget({ action: { target }, origin }: Rule, repeated: Rule): string {
  if (target === undefined || target === repeated.action.target) return "";
  return `, with the target ${quoteValue((origin.role === "entry" && !origin.isChoice && origin.target?.value) || target)}`;
}
