// The rule for a project's terms. It stands among those of all other projects, so with `term_pattern` a project
// writes only the part of a term after `ABC_`.

import type { Namespace } from "../../model/namespace.ts";
import type { Settings, Terms } from "../../model/settings.ts";
import { NO_BYTE, not, setOf } from "../../pattern/byte-set.ts";
import { parse } from "../../pattern/parse.ts";
import { escapeLiteral } from "../../pattern/pattern.ts";
import { canBeEmpty, contains } from "../../pattern/syntax.ts";
import { foldCase } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import { decoded, LONGEST_NAME, type PathMatcher, RuleError, regexMatcher, type Value } from "./make-rule.ts";
import { isProject } from "./project.ts";

/** The `term_browser` of a project that has a `term_url`, or whose term rule is an entry of the shared file. */
export const CUSTOM_BROWSER = "custom";
/** The value of `term_browser` or `products` that says that a namespace has no terms, or no products. */
export const NONE = "none";

/** No slash, so a term is never in a namespace, and nothing that has a meaning in the URL that it is copied into. */
const FOREIGN_BYTES = not(setOf("A-Za-z0-9_.:-"));

/**
 * What follows the IDSPACE in the literal prefix of every term rule, or null if a term need not start with its IDSPACE.
 */
const tails = new WeakMap<Terms, string | null>();

/** The matcher of a project's terms. Throws a `RuleError`. The pattern is parsed once, not once for each project. */
export function termMatcher({ root }: Settings, terms: Terms, { value: idspace, line }: Value): PathMatcher {
  const patternFor = (name: string): Value => ({
    value: `^${escapeLiteral(root)}/${terms.pattern.replaceAll("{IDSPACE}", () => escapeLiteral(name))}$`,
    line,
  });
  let tail = tails.get(terms);
  if (tail === undefined) {
    const { literalPrefix } = regexMatcher(patternFor(LONGEST_NAME));
    const start = foldCase(`${root}/${LONGEST_NAME}`);
    tail =
      literalPrefix.startsWith(start) && terms.pattern.lastIndexOf("{IDSPACE}") === 0
        ? literalPrefix.slice(start.length)
        : null;
    tails.set(terms, tail);
  }
  if (tail === null || !/^[\w.-]{1,100}$/.test(idspace)) return regexMatcher(patternFor(idspace));
  return { pattern: patternFor(idspace).value, literalPrefix: foldCase(`${root}/${idspace}`) + tail };
}

/** The parts of a pattern such as `{IDSPACE}_(\d+)`. Undefined unless it is plain text and then one group. */
export function termShape({ pattern }: Terms): { separator: string; localId: string } | undefined {
  const [, separator, localId] = /^\{IDSPACE\}((?:[\w/:-]|\\\W)+)\(([^()]*)\)$/.exec(pattern) ?? [];
  return separator && localId ? { separator: separator.replace(/\\(.)/g, "$1"), localId } : undefined;
}

/** A `term_pattern` as it stands in the rule. It must match a whole id anyway, so `^` and `$` around it are dropped. */
export function localIdPattern(written: Value): string {
  return decoded(written).value.replace(/^\^|(?<!\\)\$$/g, "");
}

/** Matches the project's terms, with the local id as its first group. Throws a `RuleError`. */
export function ownTermMatcher({ root }: Settings, terms: Terms, idspace: string, written: Value): PathMatcher {
  const { line } = written;
  const refusal = (message: string): RuleError => new RuleError("schema", line, `\`term_pattern\` ${message}`);
  const separator = termShape(terms)?.separator;
  if (separator === undefined) {
    throw refusal("cannot be used, since this service's terms are not an IDSPACE, a separator and an id. Remove it.");
  }
  const start = idspace + separator;
  const value = localIdPattern(written);
  // A pattern that is sound by itself cannot close the group that it is put in.
  regexMatcher({ value, line });
  const { syntax } = parse(value);
  if (value.replace(/^\(+|\\/g, "").startsWith(start) || value.startsWith("/")) {
    throw refusal(`is only for the part of an id after ${quoteValue(start)}. Leave out all that comes before it.`);
  }
  if (contains(syntax, (part) => part.kind === "byte" && (part.set & FOREIGN_BYTES) !== NO_BYTE)) {
    throw refusal(
      "may match only letters, digits, `_`, `.`, `:` and `-`. Write `[A-Za-z0-9]` for any letter or digit, and `\\.` for a dot.",
    );
  }
  if (contains(syntax, ({ kind }) => kind === "start" || kind === "end")) {
    throw refusal("always has to match the whole id. Remove each `^` and `$`.");
  }
  if (canBeEmpty(syntax)) throw refusal(`would match ${quoteValue(start)} with no id after it. Write \`+\` for \`*\`.`);
  if (value.startsWith("(?i)")) throw refusal("matches case, as all terms do. Write `[A-Za-z]` in place of `(?i)`.");
  return regexMatcher({ value: `^${escapeLiteral(`${root}/${start}`)}(${value})$`, line });
}

/** A `term_url`, decoded as every target of a project file is. Throws a `RuleError`. */
export function ownTermTarget(written: Value): Value {
  const target = decoded(written);
  if (/\$\d/.test(target.value)) return target;
  throw new RuleError(
    "schema",
    written.line,
    "`term_url` would send every term to the same page. Write `$1` where the term's number belongs, as in `https://example.org/terms/ABC_$1`.",
  );
}

/** What every term id of the project starts with: its IDSPACE, and the plain text after it in the settings' pattern. */
export function termStart({ terms }: Settings, { idspace }: Namespace): string {
  const separator = terms && termShape(terms)?.separator;
  return idspace.value + (separator ?? /^\{IDSPACE\}([\w:/-]*)(?![?*{])/.exec(terms?.pattern ?? "")?.[1] ?? "");
}

/** A term id to show in a message. */
export function sampleTerm(settings: Settings, namespace: Namespace): string {
  const start = termStart(settings, namespace);
  return (
    (isProject(namespace) ? namespace.exampleTerms : []).find(({ value }) => value.startsWith(start))?.value ??
    `${start}0000001`
  );
}
