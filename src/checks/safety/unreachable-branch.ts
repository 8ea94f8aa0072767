import { code, type Problem } from "../../config/problem.ts";
import type { Rule } from "../../routing/rule.ts";
import type { StateCheck } from "../check.ts";
import { placeOf } from "./problems.ts";
import { unusedIn } from "./unused-rules.ts";

export const UNREACHABLE_BRANCH: StateCheck = {
  id: "unreachable-branch",
  severity: "warning",
  title: "No client gets a choice of a negotiated entry",
  explanation:
    "The first choice whose media type the client names wins. A choice is never taken if each of its types is in an earlier one, of this entry or of an earlier entry for the same paths. Correct the media type, or delete the choice.",
  *run(scope): Iterable<Problem> {
    for (const { kind, rule, winners } of unusedIn(scope)) {
      if (kind !== "branch" || !scope.files.has(rule.file)) continue;
      const places = winners.map((winner) =>
        winner.file === rule.file ? `line ${winner.line}` : placeOf(winner, rule.file),
      );
      const clients = clientsOf(rule);
      const message = `This choice is never taken, since ${[...new Set(places)].join(" or ")} would answer ${clients} first. Correct the media type, or delete the choice.`;
      yield { file: rule.file, line: rule.line, message, subject: `${rule.pattern} ${clients}` };
    }
  },
};

function clientsOf({ when = [] }: Rule): string {
  return when
    .map((condition) => (condition.kind === "accepts" ? `requests for ${code(condition.type)}` : "browsers"))
    .join(" and ");
}
