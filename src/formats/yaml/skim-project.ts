// A review leaves out the project files that a change cannot reach, but must know that they hide nothing. A few regexes
// show that of the simplest files, far faster than reading them. They decline anything else, and that file is read.
// test/review/reach.test.ts holds what they accept against the real reader.

import type { Fault } from "../../model/problem.ts";
import type { Settings } from "../../model/settings.ts";
import type { TreeEntry } from "../../model/tree.ts";
import { PatternError } from "../../pattern/pattern.ts";
import { foldCase } from "../../text/bytes.ts";
import { decodeText } from "../../text/decode.ts";
import { baseOf, idOf, isSafeName, nameFault } from "./layout.ts";
import { attempt, fillNames, regexMatcher } from "./make-rule.ts";
import { termMatcher } from "./terms.ts";

/**
 * A project file that has no fault, whose IDSPACE is its name, that does not negotiate, whose rules answer only paths
 * that start with its base in some case, and whose targets are on other hosts, but for those in `chains`.
 */
export interface Outline {
  readonly file: string;
  readonly id: string;
  readonly base: string;
  readonly shared: false;
  readonly hasOwners: boolean;
  /** The target of its first product. */
  readonly firstProduct?: string;
  /** How many rules of each role it has in the folder that all projects share. */
  readonly sharedRules: Readonly<Record<"base" | "product" | "term", number>>;
  readonly chains: readonly Chain[];
}

/** An entry that redirects to the service itself: how the paths start that it takes and leads to, in lower case. */
export interface Chain {
  readonly from: string;
  readonly to: string;
}

/** A file of this size, with names and values of the lengths below, is within all `LIMITS`. */
const MAX_BYTES = 32 * 1024;
const NAME = /^[A-Za-z][\w/-]{0,99}$/;
const ROOT = /^[\w/.-]{0,100}$/;

/** Blank lines and comments. */
const GAP = String.raw`(?: *(?:#.*)?\n)*`;
const END = String.raw`(?<!:)(?: +#.*| *)\n${GAP}`;
/** Printable ASCII but for a space, a double quote, a backslash and `{`. */
const SAFE = String.raw`[!#-[\]-z|-~]`;
const WORD = String.raw`[A-Za-z][\w/-]{0,99}`;
const PATH = `/${SAFE}{0,200}`;
const HOST = String.raw`(?:https?|ftp)://[\w.:-]{1,200}`;
const URL = `${HOST}(?:/${SAFE}{0,1000})?`;
/** Its host is complete, whatever a request appends to it. */
const URL_WITH_PATH = `${HOST}/${SAFE}{0,1000}`;
const REGEX = String.raw`[\^(][!-~]{0,999}`;
/** A value may hold only escapes that decode to something safe. */
const ODD_ESCAPE = /%(?!2[035689BCF]|3[ABDF]|40|7E)/;

/** A list that may be empty, whose items are equally indented by the group `name`. */
function list(name: string, minimumIndent: string, item: string): string {
  return String.raw`${GAP}(?:(?=(?<${name}>${minimumIndent} *)-)(?:\k<${name}>- ${item})+)?`;
}

function tests(minimumIndent: string): string {
  return list("test", minimumIndent, String.raw`from: +${PATH}${END}\k<test>  to: +${URL}${END}`);
}

const ENTRY_KEY = String.raw`\k<entry>  `;
const REPLACEMENT = `${END}${ENTRY_KEY}replacement: +`;
const ENTRY = [
  `(?:exact: +${PATH}${REPLACEMENT}${URL}|(?:prefix: +${PATH}|regex: +${REGEX})${REPLACEMENT}${URL_WITH_PATH})${END}`,
  `(?:${ENTRY_KEY}status: +(?:permanent|temporary|see other)${END})?`,
  String.raw`(?:${ENTRY_KEY}tests: *\n${tests(ENTRY_KEY)})?`,
].join("");

/** What may follow each key and its colon. */
const VALUES: ReadonlyMap<string, RegExp> = new Map(
  Object.entries({
    idspace: ` +${WORD}${END}`,
    base_url: ` +${PATH}${END}`,
    base_redirect: ` +${URL}${END}`,
    term_browser: ` +${WORD}${END}`,
    owners: String.raw` *\n${list("owner", "", String.raw`(?![\w-]*/)${WORD}${END}`)}`,
    products: String.raw` *\n${list("product", "", String.raw`[A-Za-z][\w.-]{0,150} ?: +${URL}${END}`)}`,
    example_terms: String.raw` *\n${list("term", "", WORD + END)}`,
    tests: String.raw` *\n${tests("")}`,
    entries: String.raw` *\n${list("entry", "", ENTRY)}`,
  }).map(([key, source]) => [key, new RegExp(source, "y")]),
);
const START = new RegExp(GAP, "y");
const KEYWORD = /^(?:true|false|null)$/i;
const ITEM = /^ *- /m;
const FIRST_WORD = /\S+/;
const PRODUCT_NAMES = /(?<=^ *- )[\w.-]+/gm;
const FIRST_PRODUCT = /^ *- [\w.-]+ ?: +(\S+)/m;
const REGEXES = /^ *- regex: +(\S+)/gm;
/** A path that Apache takes as it stands. */
const PLAIN_PATH = String.raw`(?:/[\w-][\w.-]*)+/?`;
const ATOM = String.raw`(?:[\w/.-]|\\[.dS-]|\[\^?(?:[\w/]|\\s|0-[1-9]|[1-8]-9|a-z|A-Z)+\])[*+?]?`;
const BRANCHES = String.raw`(?:${ATOM})+(?:\|(?:${ATOM})+)*`;
/** A short regex of plain parts and flat groups always compiles, so the slower parser need not see it. */
const SIMPLE_REGEX = new RegExp(String.raw`^(?!.{200})(?:\(\?i\))?\^(?:${ATOM}|\(${BRANCHES}\))*\$?$`);
/** JavaScript's faster engine reads such a rule for names as ours does, and cannot hang on it. */
const SIMPLE_NAMING = /^(?:\[[\w.-]+\]){1,2}[*+]$/;
/** YAML reads these words, in any case, as something other than text. */
const KEYWORD_ITEM = /^ *- (?:true|false|null)\s/im;

export type Skimmer = (id: string, file: string, entry: TreeEntry) => Outline | undefined;

/** Undefined where the settings themselves could give a project a fault, or a rule that leads back or lies elsewhere. */
export function skimmerFor(settings: Settings): Skimmer | undefined {
  const ownHost = `://${settings.domain.replace(/\W/g, "\\$&")}`;
  // Looking for the host first, and only then at what stands before it, is several times faster.
  const ownTarget = new RegExp(String.raw`${ownHost}(?<=(?<! to): +\w+${ownHost})`, "gi");
  const ownEntry = new RegExp(
    String.raw`^ *- (?:exact|prefix): +(${PLAIN_PATH})${END} +replacement: +https?${ownHost}(${PLAIN_PATH})(?=\s)`,
    "gm",
  );
  if (!ROOT.test(settings.root) || !hasPlainTerms(settings, new RegExp(`^\\w+${ownHost}`, "i"))) return undefined;
  const isAllowed = nameTestFor(settings);
  return (id, file, { kind, bytes }) => {
    if (kind !== "file" || !bytes || bytes.length > MAX_BYTES || id === settings.sharedFile) return undefined;
    const decoded = decodeText(bytes);
    if (!("text" in decoded) || ODD_ESCAPE.test(decoded.text)) return undefined;
    const text = decoded.text.endsWith("\n") ? decoded.text : `${decoded.text}\n`;
    const values = valuesOf(text);
    if (!values || !isAllowed(wordIn(values, "idspace") ?? "")) return undefined;
    const inward = text.match(ownTarget)?.length ?? 0;
    const chains = Array.from(inward > 0 ? text.matchAll(ownEntry) : [], ([, from = "", to = ""]) => ({
      from: (baseOf(settings, id) + from).toLowerCase(),
      to: to.toLowerCase(),
    }));
    return chains.length === inward ? outlineOf(settings, id, file, values, chains) : undefined;
  };
}

function hasPlainTerms(settings: Settings, ownUrl: RegExp): boolean {
  const { terms, root } = settings;
  if (!terms) return true;
  const plainUrl = new RegExp(`^${URL_WITH_PATH}$`);
  const isPlain = (template: string): boolean =>
    !/^[^/]*\/\/[^/]*\{/.test(template) &&
    plainUrl.test(fillNames(template, "q".repeat(100))) &&
    !ownUrl.test(template);
  let start = "";
  attempt("", [], () => {
    start = termMatcher(settings, terms, { value: "q", line: 1 }).literalPrefix;
  });
  const startsWithName = terms.pattern.lastIndexOf("{IDSPACE}") === 0 && start.startsWith(foldCase(`${root}/q`));
  return startsWithName && Object.values(terms.browsers).every(isPlain);
}

/** The text after each key of the file. Undefined unless they make up the whole text. */
function valuesOf(text: string): Map<string, string> | undefined {
  const values = new Map<string, string>();
  START.lastIndex = 0;
  START.test(text);
  for (let position = START.lastIndex; position < text.length; ) {
    const colon = text.indexOf(":", position);
    const key = text.slice(position, colon);
    const pattern = colon < 0 || values.has(key) ? undefined : VALUES.get(key);
    if (!pattern) return undefined;
    pattern.lastIndex = colon + 1;
    if (!pattern.test(text)) return undefined;
    position = pattern.lastIndex;
    values.set(key, text.slice(colon + 1, position));
  }
  return values;
}

function wordIn(values: ReadonlyMap<string, string>, key: string): string | undefined {
  return FIRST_WORD.exec(values.get(key) ?? "")?.[0];
}

function outlineOf(
  settings: Settings,
  id: string,
  file: string,
  values: ReadonlyMap<string, string>,
  chains: readonly Chain[],
): Outline | undefined {
  const section = (key: string): string => values.get(key) ?? "";
  const idspace = wordIn(values, "idspace") ?? "";
  const browser = wordIn(values, "term_browser");
  if (!NAME.test(id) || idOf(settings, idspace) !== id) return undefined;
  if (KEYWORD.test(idspace) || KEYWORD_ITEM.test(section("owners") + section("example_terms"))) return undefined;
  if (!settings.requiredKeys.every((key) => values.has(key))) return undefined;
  if (!settings.products && values.has("products")) return undefined;
  if (!settings.terms && (browser || values.has("example_terms"))) return undefined;
  const hasTermRule = browser !== undefined && Object.hasOwn(settings.terms?.browsers ?? {}, browser);
  if (browser !== undefined && (hasTermRule ? KEYWORD.test(browser) : browser !== "custom")) return undefined;

  const products = section("products").match(PRODUCT_NAMES) ?? [];
  const isOwn = (name: string): boolean =>
    name.length > id.length &&
    name.toLowerCase().startsWith(id.toLowerCase()) &&
    "-_.".includes(name.charAt(id.length));
  if (!products.every(isOwn) || !regexesCompile(section("entries"))) return undefined;
  const sharesBase = values.has("base_redirect") && settings.naming.lowercase && !id.includes("/");
  return {
    file,
    id,
    base: baseOf(settings, id),
    shared: false,
    hasOwners: ITEM.test(section("owners")),
    firstProduct: FIRST_PRODUCT.exec(section("products"))?.[1],
    sharedRules: { base: Number(sharesBase), product: products.length, term: Number(hasTermRule) },
    chains,
  };
}

function nameTestFor(settings: Settings): (idspace: string) => boolean {
  try {
    nameFault(settings, "q");
  } catch (error) {
    if (error instanceof PatternError) return () => false;
    throw error;
  }
  const { pattern } = settings.naming;
  if (!SIMPLE_NAMING.test(pattern)) return (idspace) => nameFault(settings, idspace) === undefined;
  const segment = new RegExp(`^${pattern}$`);
  return (idspace) => isSafeName(settings, idspace) && idspace.split("/").every((each) => segment.test(each));
}

function regexesCompile(entries: string): boolean {
  if (!entries.includes("- regex:")) return true;
  const faults: Fault[] = [];
  for (const [, value = ""] of entries.matchAll(REGEXES)) {
    if (value.includes("%")) return false;
    if (!SIMPLE_REGEX.test(value)) attempt("", faults, () => regexMatcher({ value, line: 1 }));
  }
  return faults.length === 0;
}
