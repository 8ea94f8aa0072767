// Reads one directive into what its file says so far.
import type { FileDirectives, Option, Options, RewriteCond, RewriteRule, Rewriting } from "../../model/directives.ts";
import { isUrl } from "../../model/location.ts";
import { without } from "../../model/merge-directives.ts";
import { isApacheStatus } from "../../model/status.ts";
import { nearest } from "../../text/nearest.ts";
import { quoteValue } from "../../text/quote.ts";
import { isHarmlessHeader, namesHandler, unsafeDirective } from "./allow-list.ts";
import { checkRegex, notModelled, syntaxFault, unsafeFault } from "./line-fault.ts";
import { type Line, type Word, wordsOf, writtenOf } from "./read-lines.ts";
import { plainText, readRedirect, readSetEnvIf } from "./read-redirect.ts";
import { readCondition, readRule } from "./read-rewrite.ts";
import { expressionFault, isUnmodelledDirective } from "./unmodelled-syntax.ts";

const CONTROL_CHARACTER = /[^\t -~\x80-\uffff]/;

type Editable<Type> = { -readonly [Key in keyof Type]: Type[Key] extends readonly (infer Item)[] ? Item[] : Type[Key] };

/** `FileDirectives` while it is being read. */
export interface Draft extends Editable<Omit<FileDirectives, "rewriting">> {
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
  const read = readRedirect(line, name, words);
  checkRegex(read.regex, read.source);
  draft.redirects.push(read);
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
    draft.unusedConditions.push(readCondition(line));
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
    if (words.length === 0) throw syntaxFault("`RewriteOptions` needs an option, such as `Inherit`.");
    const options = words.map(rewriteOption);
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
  SetEnvIfExpr(_, { words: [expression] }) {
    if (!expression) throw syntaxFault('The line has too few words. Write `SetEnvIfExpr "TEST" NAME=value`.');
    throw expressionFault(expression);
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
    if (names.length > 10 || names.some((name) => !/^\w[\w.-]*$/.test(name)))
      throw notModelled("This list of index files");
    const isDisabled = names.length === 1 && /^disabled$/i.test(names[0] ?? "");
    draft.indexFiles = isDisabled ? [] : [...(draft.indexFiles ?? []), ...names];
    if (draft.indexFiles.length > 10) throw notModelled("This list of index files");
  },
  ErrorDocument(draft, directive) {
    const [code, target] = take(directive, 2, 2, "ErrorDocument 404 URL") as [Word, Word];
    const status = /^\+?\d/.test(code.value) ? Number.parseInt(code.value, 10) : 0;
    if (!isApacheStatus(status)) throw syntaxFault(`${quoteValue(code.value)} is no HTTP status.`, code);
    const text = plainText(target);
    const kind = text.includes(" ") ? "text" : text.startsWith("/") ? "path" : isUrl(text) ? "url" : "text";
    if (kind !== "text" && (status < 402 || status >= 500)) throw notModelled(`An error document for status ${status}`);
    draft.errorDocuments.push({ ...writtenOf(directive.line), status, kind, target });
  },
  Require(draft, { line, words }) {
    const text = words.map(({ value }) => value).join(" ");
    if (!/^all\b/.test(text)) throw unsafeFault("`Require`", "controls who may log in, unless it is `Require all`");
    // Apache takes no quotes off the last word.
    if (!/^all (?:granted|denied)$/i.test(text) || words.length !== 2 || !/\s\w+$/.test(line.text))
      throw syntaxFault("Write `Require all granted` or `Require all denied`.");
    if (!draft.access?.granted) draft.access = { granted: /granted/i.test(text), at: writtenOf(line) };
  },
};

const READER_BY_NAME = new Map(Object.entries(READERS).map(([name, reader]) => [name.toLowerCase(), reader]));

/** Throws a `LineFault`. Gives the rule or condition that it read, if it was one. */
export function readDirective(draft: Draft, line: Line): RewriteRule | RewriteCond | undefined {
  const [word, ...words] = wordsOf(line) as [Word, ...Word[]];
  const name = word.value.toLowerCase().replace(/>$/, "");
  if (word.value === "") return undefined;
  const reader = READER_BY_NAME.get(name);
  if (!reader)
    throw isUnmodelledDirective(word, words) ? notModelled(quoteValue(word.value), word) : unknownDirective(word);
  reader(draft, { line, name, words });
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
  const given = words.filter(({ value }) => value !== "");
  if (given.length >= min && words.length <= max) {
    // Only the optional last word of `SetEnv` is sure to be allowed to be empty.
    if (words.slice(0, max === Infinity ? max : min).some(({ value }) => value === ""))
      throw notModelled("An empty word");
    // It may end up in a header, which Apache then refuses to send.
    if (words.some(({ value }) => CONTROL_CHARACTER.test(value))) throw notModelled("A control character");
    return given as [Word, ...Word[]];
  }
  const comment = given.find(({ value }) => value.startsWith("#"));
  if (comment) throw syntaxFault("A comment cannot follow a directive. Give it a line of its own.", comment);
  throw syntaxFault(`The line has too ${given.length < min ? "few" : "many"} words. Write it as in \`${usage}\`.`);
}

/** Apache reads the first word and ignores the rest. */
function onOrOff({ words: [word] }: Directive, name: string): boolean {
  if (!word || !/^(?:on|off)$/i.test(word.value))
    throw syntaxFault(`\`${name}\` must be followed by \`On\` or \`Off\`.`, word);
  return word.value.length === 2;
}

function rewriteOption(word: Word): string {
  const option = word.value.toLowerCase();
  if (/^(?:inherit(?:down)?(?:before)?|ignoreinherit|allownoslash|mergebase|allowanyuri)$/.test(option)) return option;
  if (/^(?:maxredirects=|ignorecontextinfo$)/.test(option)) return "ignored";
  if (/^(?:legacyprefixdocroot|unsafeprefixstat)$/.test(option)) {
    throw unsafeFault(quoteValue(word.value), "lets a rule reach the server's disk", word);
  }
  if (option === "") throw notModelled("An empty word");
  if (option === "longurloptimization") throw notModelled(quoteValue(word.value), word);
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

/** A header changes no status or target, so it is only checked. */
function checkHeader(words: readonly Word[]): void {
  const [action, name, ...rest] = /^(?:always|onsuccess)$/i.test(words[0]?.value ?? "") ? words.slice(1) : words;
  const usage = 'Write `Header set NAME "VALUE"`, with the value in quotes.';
  const verb = action?.value.toLowerCase() ?? "";
  const isKnown = /^(?:set|setifempty|add|append|merge|unset|echo|note|edit\*?)$/.test(verb);
  if (!isKnown)
    throw syntaxFault(`${quoteValue(action?.value ?? "")} is nothing that \`Header\` can do. ${usage}`, action);
  const count = /^(?:unset|echo)/.test(verb) ? 0 : verb.startsWith("edit") ? 2 : 1;
  const clause = rest[count];
  if (rest.length < count) throw syntaxFault(`The header has no value. ${usage}`);
  if (rest.length > count + 1 || (clause && !/^(?:early$|env=!?[^!]|expr=)/i.test(clause.value))) {
    throw syntaxFault(`The line has too many words. ${usage}`, clause);
  }
  if (verb === "echo" || !isHarmlessHeader(name?.value.replace(/:.*/s, "") ?? "")) {
    throw unsafeFault(
      `The header ${quoteValue(name?.value ?? "")}`,
      "may change where browsers go, or what they keep",
      name,
    );
  }
  const value = count > 0 ? rest[count - 1] : undefined;
  // The answer to a preflight usually repeats a header of its request, which is the one expression that is modelled.
  if (value?.value.startsWith("expr="))
    plainText({ ...value, value: value.value.replace(/^expr=%\{HTTP:[\w-]+\}$/i, "") });
  else if (value) checkFormat(value);
  if (clause && /^expr=/i.test(clause.value))
    throw expressionFault({ ...clause, value: clause.value.slice("expr=".length) });
  if (count < 2 || !rest[0]) return;
  checkRegex(rest[0].value, rest[0]);
  // No check sees this pattern, so an exponential one would pass.
  throw notModelled("The pattern of `Header edit`", rest[0]);
}

function checkFormat(value: Word): void {
  // mod_headers turns `\r` and `\n` into line ends, and the core then refuses to send the answer.
  if (CONTROL_CHARACTER.test(value.value) || /\\[rn]/.test(value.value.replaceAll("\\\\", "")))
    throw syntaxFault("A header's value cannot hold a line end or a control character.", value);
  const [format] = /%(?:\{[^}]*\}?)?.?/s.exec(value.value.replace(/%%|%$/g, "")) ?? [];
  if (format === undefined) return;
  if (/[Dtlibes]$/.test(format)) throw unsafeFault(quoteValue(format), "shows the server's own state", value);
  throw syntaxFault(`Apache takes ${quoteValue(format)} in a header for a placeholder. Write \`%%\` for \`%\`.`, value);
}
