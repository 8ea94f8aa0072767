// Reads the parts of a pattern that name a group or refer to one.
import { quoteValue } from "../text/quote.ts";
import { invalid, PatternError, type Scanner, unsupported } from "./scanner.ts";

/** The groups that have opened so far, and what refers to them. */
export interface OpenedGroups {
  readonly scanner: Scanner;
  readonly names: Map<string, number>;
  /** Numbers and names. A group may come after what refers to it, so they are checked at the end. */
  readonly references: (number | string)[];
  groups: number;
}

/** PCRE2 10.44 raised the limit from 32. */
const NAME = /^[A-Za-z_]\w{0,127}$/;
const MAX_PORTABLE_NAME_LENGTH = 32;
const NUMBERED = /([1-9]\d*)|g([+-]?\d+)|g\{([^}]*)\}/y;
const NAMED = /k\{([^}]*)\}|k<(\w*)>|k'(\w*)'|\?P=(\w*)\)/y;
const RECURSION = /\?(?:R|([+-]?\d+)|(?:&|P>)(\D\w*))\)|g<([\w+-]+)>|g'([\w+-]+)'/y;
const CONDITION = /\?\((?:DEFINE|R0*|R(\d+)|VERSION>?=\d+(?:\.\d\d?)?|R&(\D\w*)|<(\D\w*)>|'(\D\w*)'|([\w+-]+))\)/y;

/** Reads the name of a group, after its `(?`. */
export function readName({ scanner, names, groups }: OpenedGroups): void {
  const name = takeGroups(scanner, /P?<(\w+)>|'(\w+)'/y) ?? "";
  if (!NAME.test(name)) {
    // Newer versions of PCRE2 have classes that open with `(?[`.
    const mayBeValid = name === "" && scanner.sees(/\[.*\]\s*\)/y) !== undefined;
    throw new PatternError("A group starts with `(?` and is none of `(?:…)`, `(?i)` and `(?<name>…)`.", !mayBeValid);
  }
  if (name.length > MAX_PORTABLE_NAME_LENGTH) scanner.refuse(`a name of over ${MAX_PORTABLE_NAME_LENGTH} characters`);
  // Apache compiles with PCRE2_DUPNAMES, so this is not invalid.
  if (names.has(name)) scanner.refuseWith(new PatternError(`Two groups are named ${quoteValue(name)}. Rename one.`));
  names.set(name, groups + 1);
}

/** Whether what follows a backslash refers to a group. PCRE takes a high number for an octal escape, if it can be one. */
export function seesReference({ scanner, groups }: OpenedGroups): boolean {
  const digits = scanner.sees(/[1-7]\d+|\d{9}/y)?.[0];
  return digits ? Number(digits) <= groups : scanner.sees(/[1-9gk]/y) !== undefined;
}

/** Reads what follows the backslash or `(` of a backreference, and gives the group's number. */
export function readBackreference(parser: OpenedGroups): number {
  const { scanner } = parser;
  const [construct, advice] = ["this form of backreference", "Write one of `\\1` to `\\9`."];
  const numbered = takeGroups(scanner, NUMBERED);
  const written = numbered ?? takeGroups(scanner, NAMED) ?? "";
  if (numbered === undefined && !NAME.test(written.trim())) throw unsupported(construct, advice, true);
  const index = refer(parser, written.trim());
  if (!/^-?[1-9]$/.test(written) && !parser.names.has(written)) scanner.refuse(construct, advice);
  return index;
}

/** Passes a call of a group, as in `(?1)` and `\g<1>`. False if there is none. */
export function skipRecursion(parser: OpenedGroups): boolean {
  const written = takeGroups(parser.scanner, RECURSION);
  if (written === undefined) return false;
  parser.scanner.refuse("a recursion");
  if (!/^0*$/.test(written)) refer(parser, written);
  return true;
}

/** Passes the test of a conditional, as in `(?(1)…)`. One that is a lookaround is left to be read. */
export function skipCondition(parser: OpenedGroups): void {
  const { scanner } = parser;
  const written = takeGroups(scanner, CONDITION);
  if (written) refer(parser, written);
  else if (written === undefined && !scanner.take(/\?(?=\((?:\?(?:<?[=!]|[C#])|\*[a-z]))/y))
    throw invalid("What follows `(?(` is no test. Write a group's number or a lookaround there.");
}

export function checkReferences({ references, names, groups }: OpenedGroups): void {
  const missing = references.find((each) => (typeof each === "number" ? each > groups : !names.has(each)));
  if (missing === undefined) return;
  const group = typeof missing === "number" ? missing : quoteValue(missing);
  throw invalid(`It refers back to group ${group}, and there is no such group.`);
}

/** Gives the group's number, or 0 for a name that no group has yet. A sign counts from the last group that opened. */
function refer({ references, names, groups }: OpenedGroups, written: string): number {
  if (!/^[+-]?\d+$/.test(written)) {
    references.push(written);
    return names.get(written) ?? 0;
  }
  const number = Number(written);
  const index = number < 0 ? groups + 1 + number : written.startsWith("+") ? groups + number : number;
  if (number === 0 || index < 1) throw invalid(`It refers back to group ${written}, and there is no such group.`);
  references.push(index);
  return index;
}

/** The text of the one group of `token` that matched. */
function takeGroups(scanner: Scanner, token: RegExp): string | undefined {
  return scanner.take(token)?.slice(1).join("");
}
