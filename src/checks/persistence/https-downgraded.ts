import { naturalPaths } from "../../analysis/natural-paths.ts";
import { witnessesFor } from "../../analysis/solve.ts";
import type { Service } from "../../formats/format.ts";
import { conditionText } from "../../model/condition.ts";
import { follow } from "../../model/follow.ts";
import type { Problem } from "../../model/problem.ts";
import { encodeRequest, type Request } from "../../model/request.ts";
import { ownPath } from "../../model/routing.ts";
import { isOwnRule, type Rule } from "../../model/rule.ts";
import { quoteValue } from "../../text/quote.ts";
import type { ChangeCheck, Scope } from "../check.ts";
import { fileNameOf, isData } from "../file-types.ts";
import { atTarget, describeRequest, unique } from "../messages.ts";
import { type RedirectRoute, redirectsIn } from "../rule-check.ts";

const MAX_PATHS = 3;

export const HTTPS_DOWNGRADED: ChangeCheck = {
  id: "https-downgraded",
  severity: "warning",
  title: "A PURL that led to HTTPS would lead to plain HTTP",
  explanation:
    "Browsers block a download that starts on an `https://` page and passes through `http://`, and the scripts of such a page cannot fetch it. Keep `https://` in the target. Targets that were always `http://` are not reported.",
  compare: (base, head) => unique(downgrades(base, head)),
};

function* downgrades(base: Scope, head: Scope): Iterable<Problem> {
  const mayEndInHttp = ({ rule: { action } }: RedirectRoute): boolean =>
    /^(?:http:|\/)/i.test(action.target) || ownPath(head.service.routing, action.target) !== undefined;
  const known = new Set(
    redirectsIn(base)
      .filter(mayEndInHttp)
      .map(({ rule }) => keyOf(rule)),
  );
  for (const { rule } of redirectsIn(head).filter(mayEndInHttp)) {
    if (known.has(keyOf(rule))) continue;
    for (const request of requestsFor(rule)) {
      const [before, after] = [destinationOf(base.service, request), destinationOf(head.service, request)];
      if (after?.rule !== rule || !/^http:/i.test(after.location) || !/^https:/i.test(before?.location ?? "")) continue;
      if (!before || !wasPurl(request, before.rule, rule)) continue;
      const message = `${describeRequest(request)} would go to ${quoteValue(after.location)} instead of ${quoteValue(before.location)}. Browsers block a download over plain \`http://\` from a secure page, so use \`https://\`.`;
      yield atTarget(rule, message, rule.pattern);
      break;
    }
  }
}

/** A wider rule answers any path at all, so only the name of a data file suggests that it served this one. */
function wasPurl({ path }: Request, before: Rule, after: Rule): boolean {
  if (before.literalPrefix === after.literalPrefix) return true;
  return isOwnRule(before) && isData(fileNameOf(path));
}

function keyOf({ pattern, condition, action: { target } }: Rule): string {
  return `${pattern}\n${target}\n${conditionText(condition)}`;
}

function* requestsFor(rule: Rule): Iterable<Request> {
  const [witness] = witnessesFor([rule.condition], 1);
  let count = 0;
  for (const path of naturalPaths(rule)) {
    yield encodeRequest({ ...witness, path });
    if (++count === MAX_PATHS) return;
  }
}

/** The rule that answers first, and the URL at which the client leaves the service. */
function destinationOf({ routing }: Service, request: Request): { rule: Rule; location: string } | undefined {
  const answers = follow(routing, request);
  const [rule, location] = [answers[0]?.rule, answers.at(-1)?.location];
  return rule && location !== undefined && ownPath(routing, location) === undefined ? { rule, location } : undefined;
}
