// The model cannot say what these directives do. It checks their arguments as Apache does, since a fault there is a 500.
import { quoteValue } from "../../text/quote.ts";
import { syntaxFault } from "./line-fault.ts";
import { type Line, takeWords, type Word, wordsOf } from "./read-lines.ts";

/** It sees the arguments, with a line end after each. */
type Form = Pick<RegExp, "test">;

const ANY = /^/;
const SWITCH = /^(?:on|off)\n/i;
const HOSTS: Form = { test: (text) => /^from\n/i.test(text) && text.split("\n").slice(1, -1).every(isHost) };
const LIFETIME: Form = {
  test: (text) =>
    /^(?:[AM].*|\s*[amnAMN]\S*(?:\s+[pP]\S*)?(?:\s+\d\S*\s+(?:[ywdhsYWDHS]|[mM][oiOI])\S*)*\s*)\n$/.test(
      text.replace(/(?<=\s)["']/g, ""),
    ),
};
const LIFETIME_OF_TYPE: Form = {
  test: (text) => /^[^/\n]*\//.test(text) && LIFETIME.test(text.slice(text.indexOf("\n") + 1)),
};
const INDEX_SWITCH =
  "fancyindexing|foldersfirst|htmltable|iconsarelinks|ignore(?:case|client)|scanhtmltitles|trackmodified|versionsort|xhtml|" +
  "suppress(?:columnsorting|description|htmlpreamble|icon|lastmodified|size|rules)|showforbidden|addaltclass";
const INDEX_SETTING =
  "[+-]?(?:icon(?:width|height)|useolddateformat|(?:type|charset)=.*)|\\+?icon(?:width|height)=.*|-(?:name|description)width|" +
  "\\+?namewidth=(?!0*[1-4]\\D|-0*[1-9]).*|\\+?descriptionwidth=(?!0*(?:[1-9]|1[01])\\D|-0*[1-9]).*";
const INDEX_OPTIONS: Form = {
  test: (text) =>
    new RegExp(`^(?:(?:[+-]?(?:${INDEX_SWITCH})|${INDEX_SETTING}|none)\n)*\n?$`, "i").test(text) &&
    !new RegExp(`^(?:${INDEX_SWITCH})$`, "im").test(
      text
        .split(/^none$/im)
        .slice(1)
        .at(-1) ?? "",
    ),
};

/** The directives that are harmless, but whose effect on answers the model does not know. */
const USAGES: readonly (readonly [example: string, min: number, max: number, form: Form])[] = [
  ["AcceptPathInfo On", 1, 1, /^(?:on|off|default)\n/i],
  ["AddEncoding gzip .gz", 2, Infinity, ANY],
  ["Allow from 192.0.2.0/24", 2, Infinity, HOSTS],
  ["CheckBasenameMatch On", 1, Infinity, SWITCH],
  ["CheckCaseOnly On", 1, Infinity, SWITCH],
  ["CheckSpelling Off", 1, Infinity, SWITCH],
  ["DefaultType none", 1, 1, ANY],
  ["Deny from 192.0.2.0/24", 2, Infinity, HOSTS],
  ["DirectoryCheckHandler On", 1, Infinity, SWITCH],
  ["DirectoryIndexRedirect On", 1, 1, /^(?:(?:on|off|permanent|temp|seeother)\n|0*3\d\d\D)/i],
  ["ExpiresActive On", 1, Infinity, SWITCH],
  ['ExpiresByType text/turtle "access plus 1 day"', 2, 2, LIFETIME_OF_TYPE],
  ['ExpiresDefault "access plus 1 day"', 1, 1, LIFETIME],
  ["FileETag None", 0, Infinity, /^(?:(?:none|all|[+-]?(?:size|l?mtime|lastmodified|inode|digest))\n)*$/i],
  ["ForceLanguagePriority Prefer", 1, Infinity, /^(?:(?:none\n)+|(?:(?:prefer|fallback)\n)+)$/i],
  ["IndexIgnoreReset On", 1, Infinity, SWITCH],
  ["IndexOptions FancyIndexing", 0, Infinity, INDEX_OPTIONS],
  ["IndexOrderDefault Ascending Name", 2, 2, /^(?:a|de)scending\n(?:name|date|size|description)\n/i],
  ["LanguagePriority en", 1, Infinity, ANY],
  ["LimitRequestBody 1024", 1, 1, /^\s*(?:\+?0*\d{1,19}|-0+)\n/],
  ["MultiviewsMatch Any", 1, Infinity, /^(?:(?:any\n)+|(?:negotiatedonly\n)+|(?:(?:filters|handlers)\n)+)$/i],
  ["Order allow,deny", 1, 1, /^(?:allow,deny|deny,allow|mutual-failure)\n/i],
  ["QualifyRedirectURL On", 1, Infinity, SWITCH],
  ["RedirectRelative On", 1, Infinity, SWITCH],
  ["RemoveCharset .ttl", 1, Infinity, ANY],
  ["RemoveEncoding .gz", 1, Infinity, ANY],
  ["RemoveLanguage .en", 1, Infinity, ANY],
  ["RemoveType .ttl", 1, Infinity, ANY],
  ["Satisfy Any", 1, 1, /^(?:all|any)\n/i],
  ["UnsetEnv NAME", 1, Infinity, ANY],
];

/** Whether this is one of those directives. Throws where Apache refuses its arguments. */
export function isUnmodelledDirective(name: string, words: readonly Word[]): boolean {
  const usage = USAGES.find(([each]) => each.split(" ", 1)[0]?.toLowerCase() === name);
  if (!usage) return false;
  const [example, min, max, form] = usage;
  const taken = min === 0 ? words : takeWords(words, min, max, example);
  // Apache does not look at a first word that no second one follows.
  if (taken.length < min || form.test(taken.map(({ value }) => `${value}\n`).join(""))) return true;
  const directive = quoteValue(example.slice(0, name.length));
  throw syntaxFault(`What follows ${directive} has the wrong form. Write it as in \`${example}\`.`, words[0]);
}

/** A word that looks like an address must be one. */
function isHost(word: string): boolean {
  return /^env=/i.test(word) || (/[/:]|^[\d.]+$/.test(word) ? isSubnet(word) : !word.includes("#"));
}

/** An address with an optional mask, or the first numbers of an IPv4 address. */
export function isSubnet(text: string): boolean {
  const [address = "", mask, ...more] = text.split("/");
  const isIn = (form: RegExp, word: string): boolean => form.test(word) && word.split(".").every((n) => +n <= 255);
  const isWhole = (word: string): boolean => isIn(/^\d+(?:\.\d+){3}$/, word);
  const isIpv6 = /^[\da-f:.]+$/i.test(address) && !/^::ffff:[^:]+(?::[^:]+)?$/i.test(address);
  const bits = isIpv6 && URL.canParse(`http://[${address}]`) ? 128 : isWhole(address) ? 32 : 0;
  if (mask === undefined) return bits > 0 || isIn(/^\d+(?:\.\d+){0,3}\.?$/, address);
  const isLength = /^\+?\d+$/.test(mask) && Number(mask) > 0 && Number(mask) <= bits;
  return more.length === 0 && (isLength || (bits === 32 && isWhole(mask)));
}

/** How the directives start that describe files and answers, or that the search for loops follows. */
const DESCRIPTIVE =
  /^(?:<|Header|Add|Remove|Expires|Index|Check|Default|FileETag|(?:Force)?Language|Limit|Multiviews|Accept|ServerSignature|Qualify|RedirectRelative|DirectoryIndex|Fallback|ErrorDocument (?!\+?0*500))/i;
const LETS_IN = /^(?:Satisfy|Allow|Order deny|Deny from(?!.* (?:all\b|env=))|Require all granted)/i;

/** Whether these of a file's lines, which the model passes over, leave its rules as they are and let some client reach them. */
export function arePassive(lines: readonly Line[], all: readonly Line[]): boolean {
  const texts = lines.map((line) => Array.from(wordsOf(line), ({ value }) => value).join(" "));
  const allowsAll = texts.some((text) => /^Allow from all$/i.test(text));
  const readsVariables = all.some(({ text }) => /%\{ENV:(?!REDIRECT_STATUS\})/i.test(text));
  return texts.every((text) => {
    if (/^(?:(?:Un)?setEnv|BrowserMatch)/i.test(text)) return !readsVariables;
    return DESCRIPTIVE.test(text) || LETS_IN.test(text) || (allowsAll && /^Order /i.test(text));
  });
}
