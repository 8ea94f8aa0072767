// Passes the kinds of group that are in no subset, so that the parser can tell whether PCRE rejects the pattern.
import { quoteValue } from "../text/quote.ts";
import { type OpenedGroups, skipCondition, skipRecursion } from "./read-reference.ts";
import { invalid, type Scanner, unsupported } from "./scanner.ts";
import type { Syntax } from "./syntax.ts";

/** Stands for a construct that was refused. Its length is unknown, as that of a backreference is. */
export const REFUSED: Syntax = { kind: "backreference", index: 0, caseless: false };

/** What may follow a `(`, and reads nothing. A callout's text stands between two like marks. */
const VERB = /\*(?:(?:ACCEPT|COMMIT|F|FAIL|PRUNE|SKIP|THEN)(?::[^)]*)?|(?:MARK)?:[^)]+)\)/y;
const CALLOUT = /\?C(?:0*(?:1?\d?\d|2[0-4]\d|25[0-5])?|([`'"^%#$])(?:(?!\1).|\1\1)*\1|\{(?:[^}]|\}\})*\})\)/sy;
/** The openings of groups that are in no subset: a branch reset, and more kinds of lookaround, most of them in words. */
const OTHER_GROUP =
  /\?(?:\||<?\*)|\*(?:(?:nap|p|n)l[ab]|(?:(?:non_atomic_)?posi|nega)tive_look(?:ahead|behind)|atomic|a?sr|scs|scan_substring|(?:atomic_)?script_run):/y;
/** Only the start of a pattern may hold these. The reader of directives puts `(?i)` before them for `NC`. */
const SETTING =
  /(?:\(\?i\))?(\(\*(?:UTF|UCP|CR|LF|CRLF|NUL|ANY|ANYCRLF|(?:NOTEMPTY|NO_|BSR_|CASELESS_|TURKISH_)\w*|LIMIT_\w+=\d+)\))/y;

const GROUP_NAMES: Readonly<Record<string, string>> = {
  "?|": "a branch reset",
  "?(": "a conditional",
  "?C": "a callout",
  "?*": "a lookahead",
  "?<*": "a lookbehind",
};

/** Throws at a setting such as `(*UTF)`, after which PCRE reads the pattern by other rules. */
export function refuseSetting(scanner: Scanner): void {
  const setting = scanner.sees(SETTING)?.[1];
  if (setting) throw unsupported(`a control verb ${quoteValue(setting)}`);
}

export function seesOtherGroup(scanner: Scanner): boolean {
  return scanner.sees(/\*[\w:]|\?(?:[|(*CR&]|[+-]?\d|<\*|P>)/y) !== undefined;
}

/** Reads what follows the `(`. Undefined for a group that cannot be repeated. */
export function skipGroup(parser: OpenedGroups, readBody: () => Syntax): Syntax | undefined {
  const { scanner } = parser;
  const opening = scanner.sees(/\*[\w:]+|\?(?:[+-]?\d+|<\*|P>|.)/y)?.[0] ?? "";
  const kind = opening.startsWith("*") ? "a control verb" : (GROUP_NAMES[opening] ?? "a recursion");
  scanner.refuse(`${kind} ${quoteValue(`(${opening}…)`)}`);
  if (scanner.take(VERB) || scanner.take(CALLOUT)) return opening.startsWith("*ACCEPT") ? REFUSED : undefined;
  if (skipRecursion(parser)) return REFUSED;
  if (opening === "?(") skipCondition(parser);
  else if (!scanner.take(OTHER_GROUP)) {
    const advice = opening.startsWith("*") ? " Write `.*` for any text." : "";
    throw invalid(`What starts with ${quoteValue(`(${opening}`)} is no kind of group.${advice}`);
  }
  const body = readBody();
  if (opening === "?(" && body.kind === "choice" && body.options.length > 2)
    throw invalid("A conditional has more than two alternatives.");
  return REFUSED;
}
