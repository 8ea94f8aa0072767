import { encodePath, escapeByte } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import { examplesWith, ruleCheck } from "../rule-check.ts";

/** What each character means in a query when it is not escaped. */
const MEANINGS: Readonly<Record<string, string>> = {
  "+": "a space",
  "&": "the start of another parameter",
  "#": "the end of the query",
};

export const QUERY_CAPTURE = ruleCheck(
  {
    id: "query-capture",
    severity: "notice",
    title: "Part of the request is copied into a query without its escapes",
    explanation:
      "Apache decodes the path of a request, and does not encode the part that it copies into the target's query. So `%2B`, `%26` and `%23` arrive as `+`, `&` and `#`, which mean something else there. That is harmless if no identifier holds these characters. If some do, use a target that takes the identifier in its path, or put an exact entry first for each, with `%252B` for `+` in its target. A `RewriteRule` keeps them with the flags `B` and `NE`.",
  },
  ({ rule }, { settings }) => {
    if (rule.action.dependsOn !== undefined) return undefined;
    if (!/^[^#?]*\?[^#]*\$\d/.test(rule.action.target)) return undefined;
    // What completes one of the service's own term IRIs is a term's id, and holds none of these characters.
    if (settings.terms && rule.action.target.includes(`${settings.domain}${settings.root}/$`)) return undefined;
    for (const [character, meaning] of Object.entries(MEANINGS)) {
      // The letter marks our character, so that it is not confused with one that the target already holds.
      const probe = `${character}x`;
      for (const example of examplesWith(rule, probe)) {
        if (!example.location.slice(example.location.indexOf("?")).includes(probe)) continue;
        const escaped = escapeByte(character).toUpperCase();
        const request = encodePath(example.path).replace(probe, `${escaped}x`);
        const isRewrite = /^RewriteRule/i.test(rule.origin.directive ?? "");
        const advice = isRewrite ? "add the flags `B` and `NE`" : "use a target that takes them in its path";
        return `${quoteValue(request)} would go to ${quoteValue(example.location)}: the escape ${quoteValue(escaped)} is lost, and the site reads ${quoteValue(character)} as ${meaning}. If your identifiers can hold one, ${advice}.`;
      }
    }
    return undefined;
  },
);
