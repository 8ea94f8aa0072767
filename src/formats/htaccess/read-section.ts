// Reads the tags that open and close sections, and checks what may stand in each.
import { quoteValue } from "../../text/quote.ts";
import { MODULES } from "./allow-list.ts";
import { refuseExpression } from "./check-expression.ts";
import { checkAll, checkRegex, notModelled, syntaxFault, unsafeFault } from "./line-fault.ts";
import { type Line, textAfter, type Word, wordsOf } from "./read-lines.ts";

/**
 * What Apache does with the lines of a section. It reads those for `some requests` and for `other methods` too, but
 * applies none of the latter to a GET. `unknown` ones are read by some servers and skipped by others.
 */
export type SectionUse = (typeof USES)[number];

/** Each takes over from those before it, where one section stands in another. */
const USES = ["read", "some requests", "other methods", "unknown", "skipped"] as const;

export interface Section {
  readonly name: string;
  /** The name in lower case. */
  readonly kind: string;
  readonly line: Line;
  /** What its own tag says. */
  readonly own: SectionUse;
  readonly use: SectionUse;
  /** The methods that its `<Limit>` leaves. */
  methods?: readonly string[];
  /** It holds a `Require`. */
  hasRequire?: boolean;
  /** An `<If>` or an `<ElseIf>` is the last of its branches so far. */
  takesElse?: boolean;
}

/** The open sections, outermost first. */
export interface Nesting {
  readonly sections: Section[];
  takesElse?: boolean;
}

/** Apache decides on these as it reads the file, and then keeps or drops their lines. */
export const CONDITIONAL: RegExp = /^if(?:module|define|version|directive|section|file)$/;
const SCOPE = /^(?:if|else(?:if)?|files(?:match)?)$/;
const LIMIT = /^limit(?:except)?$/;
const REQUIRE = /^require(?:all|any|none)$/;
/** Far above real use. It bounds the search through the open sections that each line needs. */
const MAX_DEPTH = 100;

const METHODS =
  "GET PUT POST DELETE CONNECT OPTIONS TRACE PATCH PROPFIND PROPPATCH MKCOL COPY MOVE LOCK UNLOCK VERSION-CONTROL CHECKOUT UNCHECKOUT CHECKIN UPDATE LABEL REPORT MKWORKSPACE MKACTIVITY BASELINE-CONTROL MERGE";
const VERSION_TEST = /^(?:(?:!?[<>=]=? )?\d+(?:\.\d*){0,2}\.?|(?:!?==? )?\/.*\/|!?~ \S+)$/;
const METHOD_TEST = /^%\{REQUEST_METHOD\} *== *'(?!GET'|HEAD')[A-Z]+'$/;
const HEADER_TEST = /^(?:%\{HTTP:[\w-]+\} *[=!]= *'[\w ./:-]*'|-[nz] +%\{HTTP:[\w-]+\})$/i;

/** The first word of a line, if it is a tag. Apache takes the quotes off it. */
export function tagOf(line: Line): string | undefined {
  return /^["']?</.test(line.text) ? wordsOf(line)[0]?.value : undefined;
}

/** Throws a `LineFault`, if only to say that the section is not modelled. */
export function openSection(nesting: Nesting, line: Line, word: string): void {
  const { sections } = nesting;
  const outer = sections.at(-1)?.use ?? "read";
  const rest = textAfter(line, 1) || ">";
  const name = outer === "skipped" && rest !== ">" ? word.slice(1) : word.slice(1).replace(/>$/, "");
  const kind = name.toLowerCase();
  const tag = quoteValue(`<${name}>`);
  const argument = rest.slice(0, Math.max(0, rest.lastIndexOf(">")));
  const isKnown = [CONDITIONAL, SCOPE, LIMIT, REQUIRE].some((kinds) => kinds.test(kind));
  const isServers = /^(?:(?:directory|location|proxy)(?:match)?|virtualhost)$/.test(kind);
  const negates = CONDITIONAL.test(kind) && kind !== "ifversion" && argument.startsWith("!");
  const text = argument.slice(negates ? 1 : 0);
  const words = wordsOf({ ...line, text, parts: [] }).map(({ value }) => ({ ...line, value }));
  const own = kind === "ifmodule" ? moduleUse(words[0]?.value, negates) : useOf(kind, argument);
  const use = USES.indexOf(own) > USES.indexOf(outer) ? own : outer;
  const section: Section = { name, kind, line, own, use };
  const around = sections.slice(-MAX_DEPTH);
  if (isKnown || isServers || outer === "skipped") sections.push(section);

  if (word.startsWith("<!--")) throw syntaxFault("A comment here starts with `#`, on each of its lines.");
  if (isServers) throw syntaxFault(`${tag} may stand only in the server's own configuration.`);
  if (!isKnown) throw syntaxFault(`${tag} is not a section that Apache knows.`);
  if (kind === "iffile") throw unsafeFault("This test", "may read the server's disk");
  if (!rest.includes(">")) throw syntaxFault("The line must end in `>`.");
  const takesNothing = kind === "else" || REQUIRE.test(kind);
  if (takesNothing && argument !== "") throw syntaxFault(`Nothing may stand before the \`>\` of ${tag}.`);
  if (!takesNothing && (CONDITIONAL.test(kind) ? !words[0]?.value : argument === ""))
    throw syntaxFault(`${tag} must say what it applies to.`);
  if (kind === "ifversion" && !isVersionTest(line))
    throw syntaxFault(`${tag} has the wrong form. Write it as in \`<IfVersion >= 2.4>\`.`);
  if (!CONDITIONAL.test(kind) && outer !== "skipped") {
    checkPlace(around, kind, tag);
    if (/^(?:if|else)/.test(kind)) checkBranch(around.findLast((each) => SCOPE.test(each.kind)) ?? nesting, kind);
    if (LIMIT.test(kind)) section.methods = methodsLeft(around, kind, words);
  }
  const what = kind === "ifmodule" ? `Whether the server has ${quoteValue(argument)}` : tag;
  if (own === "read" || own === "skipped" || own === "other methods") return;
  checkAll(
    () => {
      throw notModelled(what);
    },
    () => SCOPE.test(kind) && checkArgument(kind, words, tag),
  );
}

/** Whether a closing tag fits as far as Apache looks in a section that it skips. If not, every server refuses it. */
export function mayClose({ sections }: Nesting, word: string): boolean {
  return word.slice(2, -1).toLowerCase() === sections.at(-1)?.kind;
}

export function closeSection(nesting: Nesting, line: Line, word: string): void {
  const open = nesting.sections.at(-1);
  const name = word.slice(2).replace(/>.*/s, "").toLowerCase();
  if (!open || (name !== open.kind && !mayClose(nesting, word)))
    throw syntaxFault(`${quoteValue(line.text)} closes no open section.`);
  nesting.sections.pop();
  const written = CONDITIONAL.test(open.kind) ? line.text : word;
  if (written.toLowerCase() !== `</${open.kind}>`)
    throw syntaxFault("The line must end at its `>`. A comment needs a line of its own.");
  if (REQUIRE.test(open.kind) && !open.hasRequire)
    throw syntaxFault(`${quoteValue(`<${open.name}>`)} holds no \`Require\`.`);
}

/** Throws unless a directive or a section, named in lower case, may stand in these sections. */
export function checkPlace(sections: readonly Section[], kind: string, shown: string): void {
  const around = sections.slice(-MAX_DEPTH);
  const require = around.findLast((each) => REQUIRE.test(each.kind));
  const limit = around.findLast((each) => LIMIT.test(each.kind));
  if (require && kind.startsWith("require")) require.hasRequire = true;
  const isForAccess = /^(?:require|satisfy|limit|serversignature)/.test(kind);
  const needsAllMethods = SCOPE.test(kind) || kind === "multiviewsmatch";
  const wrong = (isForAccess ? undefined : require) ?? (needsAllMethods ? limit : undefined);
  if (wrong) throw syntaxFault(`${shown} cannot stand inside ${quoteValue(`<${wrong.name}>`)}.`);
  if (kind === "requirenone" && require?.kind !== "requireall")
    throw syntaxFault(`${shown} may stand only inside \`<RequireAll>\`.`);
}

/** This tag takes three words at most, of which Apache ignores a third. */
function isVersionTest(line: Line): boolean {
  const [, operator, version, , extra] = wordsOf(line).map(({ value }) => value);
  return extra === undefined && VERSION_TEST.test(`${operator} ${version ?? ""}`.replace(/ ?>? ?$/, ""));
}

function checkBranch(scope: Pick<Section, "takesElse">, kind: string): void {
  if (kind !== "if" && !scope.takesElse) throw syntaxFault("This section must follow an `<If>` or an `<ElseIf>`.");
  scope.takesElse = kind !== "else";
}

function methodsLeft(around: readonly Section[], kind: string, words: readonly Word[]): string[] {
  const known = METHODS.split(" ");
  const named = words.map(({ value }) => (value === "HEAD" ? "GET" : value));
  const wrong = named.find((name) => !known.includes(name) || (name === "TRACE" && kind === "limit"));
  if (wrong !== undefined)
    throw syntaxFault(`${quoteValue(wrong)} is no method that can be limited. Write them as in \`<Limit GET POST>\`.`);
  const before = around.findLast(({ methods }) => methods)?.methods ?? [...known, "any other"];
  const left = before.filter((method) => named.includes(method) === (kind === "limit"));
  if (left.length === 0 || left.length === before.length)
    throw syntaxFault("This section must leave some of the methods of the one around it, but not all.");
  return left;
}

function checkArgument(kind: string, words: readonly Word[], tag: string): void {
  const hasTilde = kind === "files" && words[0]?.value === "~";
  const [word, extra] = hasTilde ? words.slice(1) : words;
  if (extra) throw syntaxFault(`${tag} takes one argument. Put all of it in double quotes.`);
  if (word && kind.endsWith("if")) refuseExpression(word);
  if (word && (hasTilde || kind === "filesmatch")) checkRegex(word.value, word);
}

/** The usual section for a CORS preflight tests the method and some headers, in a form that Apache is sure to read. */
function useOf(kind: string, argument: string): SectionUse {
  if (CONDITIONAL.test(kind)) return "unknown";
  const tests = (kind === "if" && /^"([^"]*)"$/.exec(argument)?.[1]?.split(/ *&& */)) || [];
  const isSimple = tests.every((test) => METHOD_TEST.test(test) || HEADER_TEST.test(test));
  return isSimple && tests.some((test) => METHOD_TEST.test(test)) ? "other methods" : "some requests";
}

function moduleUse(name: string | undefined, negates: boolean): SectionUse {
  const [, file, symbol] = /^(?:mod_(\w+)\.c|(\w+)_module)$/.exec(name ?? "") ?? [];
  if (!MODULES.includes(file ?? symbol ?? "")) return "unknown";
  return negates ? "skipped" : "read";
}
