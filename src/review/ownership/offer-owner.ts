import type { Finding } from "../../checks/check.ts";
import { NO_OWNER } from "../../checks/no-owner.ts";
import type { Service } from "../../formats/format.ts";
import { quoteValue } from "../../text/quote.ts";
import { ownersOf } from "./owners.ts";
import { lookedUp, type People } from "./people.ts";

/** A person's login. That of an app ends in `[bot]`, and an app can own nothing. */
const LOGIN = /^[A-Za-z0-9][\w-]*$/;

/**
 * Completes the findings of `no-owner` with what a check cannot know. One is dropped where CODEOWNERS or the registry
 * names an owner, and otherwise offers the author.
 */
export function withOwnerOffers(findings: readonly Finding[], head: Service, people?: People): Finding[] {
  return findings.flatMap((finding) => {
    const namespace = finding.rule === NO_OWNER.id ? head.readings.get(finding.file)?.namespace : undefined;
    if (!namespace) return finding;
    if (ownersOf(head, finding.file, lookedUp(people?.registry)).length > 0) return [];
    const login = people?.author.login ?? "";
    if (!LOGIN.test(login)) return finding;
    const { written, edit } = head.format.offerOwner(namespace, login);
    const message = `${finding.message} If that is you, write ${quoteValue(written)}.`;
    return { ...finding, message, fix: edit && { description: `Name ${login} as the owner`, ...edit } };
  });
}
