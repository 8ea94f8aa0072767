// What the answer of an internal rewrite depends on. The less that is, the more edits are proven to leave it alone.
import { type Destination, destinationsOf } from "../../model/destinations.ts";
import type { Directives, RewriteRule } from "../../model/directives.ts";
import { variantsOf } from "../../model/multiviews.ts";
import { type Folder, foldersFor, foldersStartingWith, type Routing } from "../../model/routing.ts";
import { withoutLastSegment } from "../../text/path.ts";
import type { FolderScope } from "./compile-conditions.ts";
import { reachOf, signatureOf, spell } from "./reach.ts";
import { remaindersOf } from "./remainders.ts";

const PLAIN_START = /^(?!\/\/)[\w/.~-]+/;

/**
 * Spells out all that matters once the rule has matched. `later` are the rules after it. Undefined where one of those
 * may change the result, so that all of the folder's reach matters.
 */
export function dependenciesAfter(
  scope: FolderScope,
  rule: RewriteRule,
  later: readonly RewriteRule[],
): string | undefined {
  const { routing, path, directives } = scope;
  const { flags, template = [] } = rule;
  const [first] = template;
  const start = first?.kind === "text" ? PLAIN_START.exec(first.text)?.[0] : undefined;
  if (start === undefined || flags.rounds !== undefined || hasErrorPage(directives)) return undefined;
  if (!flags.last && !flags.end && later.some((each) => mayMatch(each, start))) return undefined;
  const destinations = destinationsOf(withRules(directives, [rule]), path);
  if (destinations.length === 0) return undefined;
  const own = signatureOf({ path, directives: withRules(directives, []) });
  return spell([own, destinations.map((destination) => inForceAt(routing, destination))]);
}

function inForceAt(routing: Routing, { start, isWhole }: Destination): string[] {
  const holder = foldersFor(routing, isWhole ? start : withoutLastSegment(start))[0] as Folder;
  const inner = isWhole ? [] : foldersStartingWith(routing, start);
  const narrowed = narrowedTo(holder, start);
  const whole = (narrowed ? inner : [holder, ...inner]).flatMap((folder) => reachOf(routing, folder.path));
  return [...(narrowed ? [narrowed] : []), ...new Set(whole)].map(signatureOf);
}

/** The folder with only the rules that a path with this start can meet, if each of them ends the request. */
function narrowedTo({ path, directives }: Folder, start: string): Pick<Folder, "path" | "directives"> | undefined {
  const rewriting = directives?.rewriting;
  // The folder's own path leads to its index file, which other rules may match.
  if (!directives || !rewriting || start.length <= path.length + 1 || hasErrorPage(directives)) return undefined;
  // MultiViews may put an extension into the path, after its first name.
  const [name = "", rest] = start.slice(path.length + 1).split("/");
  if (rest !== undefined && variantsOf(directives, name).length > 0) return undefined;
  if (rewriting.rules.some(({ flags }) => flags.chain || flags.skip)) return undefined;
  const rules = rewriting.rules.filter((rule) => mayMatch(rule, start.slice(rewriting.folder.length + 1)));
  const isFinal = ({ flags }: RewriteRule): boolean => Boolean(flags.redirect && (flags.last || flags.end));
  return rules.every(isFinal) ? { path, directives: withRules(directives, rules) } : undefined;
}

/** False only if the rule matches no text with this start. */
function mayMatch({ regex, negated }: RewriteRule, start: string): boolean {
  return negated || remaindersOf(regex, start)?.length !== 0;
}

function hasErrorPage({ errorDocuments }: Directives): boolean {
  return errorDocuments.some(({ kind }) => kind === "path");
}

function withRules(directives: Directives, rules: readonly RewriteRule[]): Directives {
  const { rewriting } = directives;
  return { ...directives, rewriting: rewriting && { ...rewriting, rules } };
}
