// Finds GitHub logins in prose. These are guesses, so they never let a change merge by itself.

/** Each letter beyond ASCII is read as `é`. A Unicode class in every pattern would take many milliseconds to compile. */
const LETTER = "A-Za-zé";
const LOGIN = "([A-Za-z0-9](?:-?[A-Za-z0-9]){0,38})";
/** Nothing follows that would make it a host, a repository, a team or an e-mail address. */
const END = String.raw`(?![${LETTER}\d_@-]|[./:][\w-])`;
const ACCOUNT = "(?:user[ -]?(?:name|id)?|id|handle|account|login|name|profile)";
/** Markdown and HTML that may stand around a label or a login. */
const MARKUP = String.raw`(?:[ \t*_\x60"'(\[]|</?\w{1,6}>){0,8}`;

/** Such as `GitHub`, `GitHub username` or `GitHub IDs of the maintainers`. */
const LABEL = String.raw`(?<![${LETTER}\d])git ?hub(?:[ _-]?${ACCOUNT}(?:s|\(s\))?(?: of (?:the )?\w+)?)?`;

const NAMES_ACCOUNT = new RegExp(`hub[ _-]?${ACCOUNT}`, "i");

/** Compiling a form takes longer than reading a README, so it is tried only on a line that has its hint. */
const MENTIONS = [
  {
    hint: /@/,
    source: String.raw`(?<![${LETTER}\d./@+-])(?<!\w_)@${LOGIN}${END}(?!\{| (?:\.|dot\b) ?(?:com|org|edu|net)\b)`,
  },
  { hint: /\.com\//i, source: String.raw`(?<![\w.-])(?:www\.)?github\.com/${LOGIN}${END}` },
  {
    hint: NAMES_ACCOUNT,
    source: String.raw`\bgit ?hub[ _-]?${ACCOUNT}(?: is| -)? ${MARKUP}${LOGIN}${END}(?=[\x60*)\].]*\s*$)`,
  },
  { hint: /\(git/i, source: String.raw`(?<![${LETTER}\d./@-])${LOGIN} \(git ?hub[ _-]?${ACCOUNT}\)` },
].map(({ hint, source }) => ({ hint, form: new RegExp(source, "gi") }));

const LABELLED = new RegExp(`${LABEL}${MARKUP}[:=]`, "gi");
/** A further word would make it the start of a name or a sentence, unless that word starts the next label or an address. */
const LIST_ITEM = new RegExp(
  String.raw`${MARKUP}@?${LOGIN}_{0,2}${END}(?! ?:| (?!and |orcid\b)[${LETTER}]+(?![${LETTER}\d]*[:@.]))[\x60*"']*(,? and |, ?)?`,
  "iy",
);
const ONLY_LABEL = new RegExp(String.raw`^[#+\s-]*${MARKUP}${LABEL}${MARKUP}:?${MARKUP}$`, "i");
const ONLY_LOGIN = new RegExp(String.raw`^[#+\s-]*${MARKUP}${LOGIN}[\x60*\s]*$`);

/** Keywords of Turtle and JSON-LD, pages of GitHub's own, and words that stand where a login would. */
const NOT_LOGINS =
  /^(?:prefix|base|context|id|type|graph|value|vocab|language|container|import|en|https?|orgs|topics|features|about|login|settings|sponsors|github|w3id|perma-id|user(?:name)?|name|none|n|tbd|todo|see|repo(?:sitory)?|link|here|issues|pages|e-?mail|orcid|contact)$/i;
const OTHER_SITES = /twitter|\bx\.com|mastodon|bluesky|instagram|telegram|gitlab|youtube|medium\.com/i;
/** A directive that was commented out names a target, and no maintainer. */
const DIRECTIVE = /^[#\s]*(?:Rewrite(?:Rule|Cond)|Redirect(?:Match)? +\d|SetEnv)/;
const LINK = /\[([^[\]]*)\]\(https?:\/\/([^\s()[]*)\)/g;
const MAX_LINE_LENGTH = 2000;
const MAX_LOGINS = 50;

export interface Mention<Line> {
  readonly login: string;
  readonly at: Line;
}

/** The GitHub logins that the lines of a README or a file's comments name, each with the first line that does. */
export function mentionsIn<Line extends { readonly text: string }>(lines: readonly Line[]): Mention<Line>[] {
  const found = new Map<string, Mention<Line>>();
  let previous = "";
  let column = -1;
  for (const at of lines) {
    const text = withPlainLetters(at.text.slice(0, MAX_LINE_LENGTH));
    const cells = text.includes("|") ? text.split("|") : [];
    const followsLabel = NAMES_ACCOUNT.test(previous) && ONLY_LABEL.test(previous);
    // A login may stand alone, in a table's GitHub column or on the line after a label.
    const alone = ONLY_LOGIN.exec(followsLabel ? text : (cells[column] ?? ""))?.[1];
    if (column < 0 || cells.length === 0) column = cells.findIndex((cell) => ONLY_LABEL.test(cell));
    previous = text;
    for (const login of [...loginsIn(text), ...(alone ? [alone] : [])].filter((each) => !NOT_LOGINS.test(each))) {
      if (found.size < MAX_LOGINS && !found.has(login.toLowerCase())) found.set(login.toLowerCase(), { login, at });
    }
  }
  return [...found.values()];
}

export function readLogins(text: string): string[] {
  return mentionsIn(text.split("\n").map((line) => ({ text: line }))).map(({ login }) => login);
}

function withPlainLetters(text: string): string {
  return text.replace(/[^\0-\x7f]+/g, (run) => run.replace(/\p{L}/gu, "é"));
}

function loginsIn(line: string): string[] {
  const namesGitHub = /git ?hub/i.test(line);
  if (DIRECTIVE.test(line) || !(namesGitHub || (line.includes("@") && !OTHER_SITES.test(line)))) return [];
  // The text of a link may be a forename, or a handle on another site. Its address says whose profile it is.
  const text = line.replace(LINK, (link, label: string, address: string) => {
    const login = /^(?:www\.)?github\.com\/([\w-]+)\/?$/i.exec(address)?.[1];
    const misleads = login
      ? label.replace(/^@/, "").toLowerCase() !== login.toLowerCase()
      : label.startsWith("@") && !/github/i.test(address);
    return misleads ? `(https://${address})` : link;
  });
  const mentioned = MENTIONS.filter(({ hint }) => hint.test(text)).flatMap(({ form }) =>
    Array.from(text.matchAll(form), ([, login = ""]) => login),
  );
  const listed = Array.from(text.matchAll(LABELLED), (label) => listAt(text, label.index + label[0].length));
  return [...mentioned, ...listed.flat()];
}

/** The logins of a list such as `first, second and third`. */
function listAt(text: string, start: number): string[] {
  const logins: string[] = [];
  LIST_ITEM.lastIndex = start;
  for (let item = LIST_ITEM.exec(text); item; item = item[2] ? LIST_ITEM.exec(text) : null) logins.push(item[1] ?? "");
  return logins;
}
