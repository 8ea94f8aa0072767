import { describeExample, examplesWith, fixedTargetOf, ruleCheck, VARIABLE } from "../rule-check.ts";
import { urlOf } from "../url.ts";
import { accountOf } from "./forges.ts";

/** There is one sample for each kind of character to which a pattern may be limited. */
const STRANGERS = ["anyone", "ANYONE", "31415"];

export const OPEN_ACCOUNT = ruleCheck(
  {
    id: "open-account",
    severity: "warning",
    title: "A request can choose the account on a shared host",
    explanation:
      "Anyone can publish on a site such as GitHub, GitLab or Amazon S3. If the request supplies the account's name, or the end of it, anyone can make a PURL of this namespace lead to content of their own. Write the account in full, with a `/` after it. A regex that lists the accounts is fine.",
  },
  (route) => {
    if (!accountOf(urlOf(fixedTargetOf(route)))?.includes(VARIABLE)) return undefined;
    for (const stranger of STRANGERS) {
      for (const example of examplesWith(route.rule, stranger)) {
        if (!accountOf(urlOf(example.location))?.includes(stranger)) continue;
        return `${describeExample(example)}, so the request chooses the account, and anyone can put their own content behind these PURLs. Write your account in the target, with a \`/\` after it.`;
      }
    }
    return undefined;
  },
);
