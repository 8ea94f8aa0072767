// Reads one directive into what its file says so far.
import type {
  FileDirectives,
  Option,
  Options,
  Redirect,
  RewriteCond,
  RewriteRule,
  Rewriting,
} from "../../model/directives.ts";
import { isUrl } from "../../model/location.ts";
import { without } from "../../model/merge-directives.ts";
import { isApacheStatus } from "../../model/status.ts";
import { nearest } from "../../text/nearest.ts";
import { quoteValue } from "../../text/quote.ts";
import { namesHandler, unsafeDirective } from "./allow-list.ts";
import { plainText, refuseExpression } from "./check-expression.ts";
import { checkAll, checkRegex, notModelled, syntaxFault, unsafeFault } from "./line-fault.ts";
import { checkHeader, checkHeaderValue } from "./read-header.ts";
import { hasControlCharacter, type Line, takeWords, textAfter, type Word, wordsOf, writtenOf } from "./read-lines.ts";
import { checkRedirectStatus, readRedirect, readSetEnvIf } from "./read-redirect.ts";
import { isExpression, readCondition, readRule } from "./read-rewrite.ts";
import { isUnmodelledDirective } from "./unmodelled-syntax.ts";

type Editable<Type> = { -readonly [Key in keyof Type]: Type[Key] extends readonly (infer Item)[] ? Item[] : Type[Key] };

/** `FileDirectives` while it is being read. */
export interface Draft extends Editable<Omit<FileDirectives, "rewriting" | "indexFiles">> {
  indexFiles?: string[];
  rewriting?: Editable<Rewriting>;
}

export function emptyDraft(file: string): Draft {
  return { file, unusedConditions: [], redirects: [], setEnvIfs: [], setEnvs: [], errorDocuments: [], addTypes: [] };
}

interface Directive {
  readonly line: Line;
  /** In lower case. */
  readonly name: string;
  readonly words: readonly Word[];
}

type Reader = (draft: Draft, directive: Directive) => void;

const redirect: Reader = (draft, { line, name, words }) => {
  const readAndCheck = (): Redirect => {
    const read = readRedirect(line, name, words);
    checkRegex(read.regex, read.source);
    return read;
  };
  draft.redirects.push(checkAll(readAndCheck, () => checkRedirectStatus(words[0])));
};
const setEnvIf: Reader = (draft, { line, name, words }) => draft.setEnvIfs.push(readSetEnvIf(line, name, words));
const describeFiles: Reader = (draft, directive) => {
  if (directive.name === "defaultlanguage") take(directive, 1, 1, "DefaultLanguage en");
  else take(directive, 2, Infinity, "VALUE .extension");
  draft.describesFiles = true;
};

const READERS: Readonly<Record<string, Reader>> = {
  RewriteRule(draft, { line }) {
    const conditions = draft.unusedConditions.splice(0);
    rewriting(draft).rules.push(readRule(line, conditions));
  },
  RewriteCond(draft, { line }) {
    rewriting(draft);
    const condition = readCondition(line);
    draft.unusedConditions.push(condition);
    const { input, pattern } = condition;
    if (isExpression(input)) refuseExpression({ ...pattern, value: pattern.value.replace(/^!/, "") });
  },
  RewriteEngine(draft, directive) {
    rewriting(draft).engine = onOrOff(directive, "RewriteEngine");
  },
  RewriteBase(draft, directive) {
    const [base] = take(directive, 1, 1, "RewriteBase /PATH");
    if (!base.value.startsWith("/")) throw syntaxFault("`RewriteBase` takes a path that starts with `/`.", base);
    rewriting(draft).base = base.value;
  },
  RewriteOptions(draft, { words }) {
    const options = takeWords(words, 1, Infinity, "RewriteOptions Inherit").map(rewriteOption);
    if (options.includes("longurloptimization")) throw notModelled("`LongURLOptimization`");
    rewriting(draft).options = [...new Set([...(draft.rewriting?.options ?? []), ...options])];
  },
  Redirect: redirect,
  RedirectMatch: redirect,
  RedirectTemp: redirect,
  RedirectPermanent: redirect,
  SetEnvIf: setEnvIf,
  SetEnvIfNoCase: setEnvIf,
  BrowserMatch: setEnvIf,
  BrowserMatchNoCase: setEnvIf,
  SetEnvIfExpr(_, { words }) {
    const [expression] = takeWords(words.slice(0, 2), 2, 2, 'SetEnvIfExpr "TEST" NAME=value');
    refuseExpression(expression);
  },
  SetEnv(draft, directive) {
    const [name, value] = take(directive, 1, 2, "SetEnv NAME value");
    draft.setEnvs.push({ ...writtenOf(directive.line), name: name.value, value: value?.value ?? "" });
  },
  Options(draft, { words }) {
    draft.options = readOptions(words, draft.options ?? { added: [], removed: [] });
  },
  AddType(draft, directive) {
    const [type, ...rest] = take(directive, 2, Infinity, "AddType text/turtle .ttl");
    if (namesHandler(type.value)) throw unsafeFault(`The type ${quoteValue(type.value)}`, "can run a program", type);
    const extensions = rest.map(({ value }) => value.replace(/^\./, "").toLowerCase());
    draft.addTypes.push({ type, extensions, ...writtenOf(directive.line) });
  },
  AddCharset: describeFiles,
  AddLanguage: describeFiles,
  DefaultLanguage: describeFiles,
  AddDefaultCharset: (_, directive) => take(directive, 1, 1, "AddDefaultCharset UTF-8"),
  IndexIgnore: (_, directive) => take(directive, 1, Infinity, "IndexIgnore *"),
  ServerSignature(_, directive) {
    const [word] = take(directive, 1, 1, "ServerSignature Off");
    if (!/^(?:on|off|email)$/i.test(word.value)) throw syntaxFault("Write `ServerSignature Off`.", word);
  },
  Header: (_, { words }) => checkHeader(words),
  DirectorySlash(draft, directive) {
    draft.directorySlash = onOrOff(directive, "DirectorySlash");
  },
  DirectoryIndex(draft, { words }) {
    const names = words.map(({ value }) => value);
    if (names.includes("")) names.length = names.indexOf("");
    const isDisabled = names.length === 1 && /^disabled$/i.test(names[0] ?? "");
    if (isDisabled || !draft.indexFiles) draft.indexFiles = [];
    if (!isDisabled) draft.indexFiles.push(...names);
    if (draft.indexFiles.length > 10 || names.some((name) => !/^\w[\w.-]*$/.test(name)))
      throw notModelled("This list of index files");
  },
  FallbackResource(draft, directive) {
    const [{ value }] = take(directive, 1, 1, "FallbackResource disabled");
    draft.fallback = /^disabled$/i.test(value) ? [] : [value];
    throw notModelled("`FallbackResource`");
  },
  ErrorDocument(draft, directive) {
    const [code, target] = takeWords(directive.words, 2, 2, "ErrorDocument 404 URL") as [Word, Word];
    const status = /^\+?\d/.test(code.value) ? Number.parseInt(code.value, 10) : 0;
    if (!isApacheStatus(status)) throw syntaxFault(`${quoteValue(code.value)} is no HTTP status.`, code);
    const text = plainText(target);
    const kind = text.includes(" ") ? "text" : text.startsWith("/") ? "path" : isUrl(text) ? "url" : "text";
    if (kind === "url") checkHeaderValue(target);
    if (hasControlCharacter(target)) throw notModelled("A control character");
    if (kind !== "text" && (status < 402 || status >= 500)) throw notModelled(`An error document for status ${status}`);
    draft.errorDocuments.push({ ...writtenOf(directive.line), status, kind, target });
  },
  Require(draft, { line, words }) {
    if (!/^all\b/.test(words[0]?.value ?? ""))
      throw unsafeFault("`Require`", "controls who may log in, unless it is `Require all`");
    // Apache takes no quotes off the last word.
    const text = textAfter(line, 2).toLowerCase();
    if (words[0]?.value !== "all" || (text !== "granted" && text !== "denied"))
      throw syntaxFault("Write `Require all granted` or `Require all denied`.");
    if (!draft.access?.granted) draft.access = { granted: text === "granted", at: writtenOf(line) };
  },
};

const READER_BY_NAME = new Map(Object.entries(READERS).map(([name, reader]) => [name.toLowerCase(), reader]));

/** Throws a `LineFault`. Gives the rule or condition that it read, if it was one. */
export function readDirective(draft: Draft, line: Line): RewriteRule | RewriteCond | undefined {
  const [word, ...words] = wordsOf(line) as [Word, ...Word[]];
  const name = word.value.toLowerCase().replace(/>$/, "");
  if (word.value === "") return undefined;
  const reader = READER_BY_NAME.get(name);
  if (!reader && !isUnmodelledDirective(name, words)) throw unknownDirective(word);
  // The first word of these is sent in a header.
  const isSent = /^(?:add|defaultlanguage)/.test(name);
  const read = (): void => {
    if (!reader) throw notModelled(quoteValue(word.value), word);
    reader(draft, { line, name, words });
  };
  if (isSent) checkAll(read, () => checkHeaderValue(words[0]));
  else read();
  if (name === "rewriterule") return draft.rewriting?.rules.at(-1);
  return name === "rewritecond" ? draft.unusedConditions.at(-1) : undefined;
}

/** The directive that a word is most likely a misspelling of. */
export function nearestDirective(word: string): string | undefined {
  // `Rewrite` alone is nearest to `Require`, which nobody means by it.
  const names = Object.keys(READERS).filter((name) => !/^rewrite/i.test(word) || name.startsWith("Rewrite"));
  return nearest(word, names);
}

function unknownDirective(word: Word): Error {
  const quoted = quoteValue(word.value);
  const meant = nearestDirective(word.value);
  let advice = meant ? `Did you mean \`${meant}\`?` : "If the line is a comment, start it with `#`.";
  if (/^(?:\[|https?:)/.test(word.value)) advice = "If it belongs to the rule above, put them on one line.";
  if (/^(?:<{7}|={7}|>{7})/.test(word.value)) advice = "It is left over from a merge conflict.";
  return unsafeDirective(word) ?? syntaxFault(`${quoted} is not a directive. ${advice}`, word);
}

function rewriting(draft: Draft): Editable<Rewriting> {
  draft.rewriting ??= { rules: [] };
  return draft.rewriting;
}

function take({ words }: Directive, min: number, max: number, usage: string): [Word, ...Word[]] {
  const taken = takeWords(words, min, max, usage);
  if (taken.some(hasControlCharacter)) throw notModelled("A control character");
  return taken;
}

/** Apache reads the first word and ignores the rest. */
function onOrOff({ words: [word] }: Directive, name: string): boolean {
  if (!word || !/^(?:on|off)$/i.test(word.value))
    throw syntaxFault(`\`${name}\` must be followed by \`On\` or \`Off\`.`, word);
  return word.value.length === 2;
}

function rewriteOption(word: Word): string {
  const option = word.value.toLowerCase();
  if (
    /^(?:inherit(?:down)?(?:before)?|ignoreinherit|allownoslash|mergebase|allowanyuri|longurloptimization)$/.test(
      option,
    )
  )
    return option;
  if (/^(?:maxredirects=|ignorecontextinfo$)/.test(option)) return "ignored";
  if (/^(?:legacyprefixdocroot|unsafeprefixstat)$/.test(option)) {
    throw unsafeFault(quoteValue(word.value), "lets a rule reach the server's disk", word);
  }
  throw syntaxFault(`${quoteValue(word.value)} is no option of \`RewriteOptions\`.`, word);
}

const OPTIONS: readonly Option[] = ["Indexes", "MultiViews", "FollowSymLinks", "SymLinksIfOwnerMatch"];

function readOptions(words: readonly Word[], before: Options): Options {
  let { exactly, added, removed } = before;
  let isRelative = false;
  for (const [index, word] of words.entries()) {
    const [, sign, name = ""] = /^([+-]?)(.*)$/s.exec(word.value.toLowerCase()) ?? [];
    if (name.startsWith("#"))
      throw syntaxFault("A comment cannot follow a directive. Give it a line of its own.", word);
    const named = OPTIONS.filter((option) => option.toLowerCase() === name);
    const runs = /^(?:includes(?:noexec)?|execcgi|runscripts|all)$/.test(name);
    const isWhole = name === "none" || name === "all";
    if ((named.length === 0 && !runs && !isWhole) || (isWhole && (sign || index > 0))) {
      const meant = nearest(name, OPTIONS);
      throw syntaxFault(`${quoteValue(word.value)} is no option.${meant ? ` Did you mean \`${meant}\`?` : ""}`, word);
    }
    if (index > 0 && (sign ? !isRelative && !/^(?:none|all)$/i.test(words[0]?.value ?? "") : isRelative)) {
      throw syntaxFault("Either every option on the line starts with `+` or `-`, or none does.", word);
    }
    if (runs && sign !== "-") throw unsafeFault(`The option ${quoteValue(word.value)}`, "can run a program", word);
    if (name === "runscripts") named.push("MultiViews");
    isRelative ||= sign !== "";
    if (!sign && index === 0) exactly = [];
    exactly &&= [...without(exactly, named), ...(sign === "-" ? [] : named)];
    if (sign) added = [...without(added, named), ...(sign === "+" ? named : [])];
    if (sign) removed = [...without(removed, named), ...(sign === "-" ? named : [])];
  }
  return { exactly, added, removed };
}
