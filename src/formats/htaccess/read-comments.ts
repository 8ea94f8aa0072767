// The comments that speak to us: owners, tests and waivers. Apache ignores them.
import { CLIENT_NAMES } from "../../model/clients.ts";
import type { Written } from "../../model/directives.ts";
import { type Namespace, type Principal, principalOf, type Test, type Waiver } from "../../model/namespace.ts";
import type { Located, Problem } from "../../model/problem.ts";
import { readWaiver } from "../format.ts";
import type { Htaccess } from "./read-htaccess.ts";

export interface Comments extends Pick<Namespace, "owners" | "tests" | "waivers"> {
  /** The `# owners:` lines. Even one that names nobody overrides the logins in prose. */
  readonly ownerLines: readonly Written[];
  /** The comments that were meant as owners or as a test, and cannot be read. */
  readonly problems: readonly Problem[];
}

export const OWNERS_LINE = /^#+[ \t]*owners[ \t]*:/;
const OWNER = /^@?([A-Za-z0-9][\w-]{0,38}(?:\/[\w.-]+)?)(?:#(\d{1,15}))?$/;
const TEST_LINE = /^#+\s*purl-steward\s*:\s*test\b/;
const TEST = /^\s+(\/\S*)(?:\s+as\s+(\S.*?))?\s->\s+([2-5]\d\d)(?:\s+((?:\w+:|\/)\S*))?$/;
const ACCEPT = /^[\w*.+-]+\/[ -~]+$/;

const BAD_OWNERS =
  "This line is not a list of GitHub logins, so it names nobody. Write it as `# owners: first-login, second-login`.";
const BAD_TEST =
  "This test cannot be read, so it is not run. Write it as `# purl-steward: test /path as text/turtle -> 303 https://example.org/file.ttl`, where `as …` is optional. " +
  `It takes media types, or one of ${CLIENT_NAMES.join(", ")}.`;

export function readComments({ comments, lines }: Pick<Htaccess, "comments" | "lines">): Comments {
  const ownerLines = comments.filter(({ text }) => OWNERS_LINE.test(text));
  const owners: Located<Principal>[] = [];
  const tests: Test[] = [];
  const waivers: Waiver[] = [];
  const problems: Problem[] = [];
  const coverageOf = coverage(lines);
  for (const comment of comments) {
    const { file, line, column, text } = comment;
    if (OWNERS_LINE.test(text)) {
      const named = readOwners(text);
      for (const value of named ?? []) owners.push({ value, line, column });
      if (!named) problems.push({ file, line, message: BAD_OWNERS, subject: text });
    } else if (TEST_LINE.test(text)) {
      const test = readTest(comment);
      if (test) tests.push(test);
      else problems.push({ file, line, message: BAD_TEST, subject: text });
    } else {
      const waiver = readWaiver(text);
      if (waiver) waivers.push({ ...waiver, line, covers: coverageOf(line) });
    }
  }
  return { ownerLines, owners, tests, waivers, problems };
}

/** Undefined unless the whole line is a list of logins. */
export function readOwners(comment: string): Principal[] | undefined {
  const list = comment
    .replace(OWNERS_LINE, "")
    .trim()
    .replace(/^\[(.*)\]$/, "$1");
  // `Jane Doe` is a name, and must not make owners of the accounts `Jane` and `Doe`.
  const looksLikeName = (item: string): boolean => /\S\s+\S/.test(item) && /(?:^|\s)[A-Z]/.test(item);
  if (list.split(",").some(looksLikeName)) return undefined;
  const owners: Principal[] = [];
  for (const word of list.split(/[\s,]+/).filter(Boolean)) {
    const [, login, id] = OWNER.exec(word) ?? [];
    if (login === undefined || word === "and") return undefined;
    owners.push(principalOf({ login, id: id === undefined ? undefined : Number(id) }));
  }
  return owners;
}

function readTest({ text, line, column }: Written): Test | undefined {
  const [, from, client, status, to] = TEST.exec(text.replace(TEST_LINE, "").replace(/\s+/g, " ")) ?? [];
  if (from === undefined) return undefined;
  const isProgram = client !== undefined && CLIENT_NAMES.includes(client);
  if (client !== undefined && !isProgram && !ACCEPT.test(client)) return undefined;
  return {
    from: { value: from, line, column },
    to: to === undefined ? undefined : { value: to, line, column },
    ...(isProgram ? { client } : { accept: client }),
    browser: false,
    status: Number(status),
  };
}

/** A waiver covers the next directive, with its conditions and the comments above it. Ask in the order of the lines. */
function coverage(lines: readonly Written[]): (line: number) => Waiver["covers"] {
  const ends = lines.filter(({ text }) => !/^RewriteCond\s/i.test(text)).map(({ endLine }) => endLine);
  let next = 0;
  return (line) => {
    while ((ends[next] ?? line) < line) next++;
    return [(ends[next - 1] ?? 0) + 1, ends[next] ?? Number.MAX_SAFE_INTEGER];
  };
}
