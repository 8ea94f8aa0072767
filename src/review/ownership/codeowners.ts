import { readText } from "../../formats/yaml/read-file.ts";
import { type Principal, principalOf } from "../../model/namespace.ts";
import type { Tree } from "../../model/tree.ts";
import { compilePattern, escapeLiteral, PatternError } from "../../pattern/pattern.ts";
import { toBytes } from "../../text/bytes.ts";
import type { Lookup } from "./people.ts";

/** GitHub reads the first of these that exists. */
const PLACES = [".github/CODEOWNERS", "CODEOWNERS", "docs/CODEOWNERS"];
const WILDCARDS: Readonly<Record<string, string>> = { "**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };

/** The owners that the last matching line gives a path. E-mail addresses cannot be matched to a login, and are left out. */
export function codeownersOf(tree: Tree, path: string): Lookup<readonly Principal[]> {
  const file = PLACES.find((place) => tree.has(place));
  const entry = file && tree.get(file);
  if (!entry) return { value: [] };
  const { text } = readText(file, entry);
  if (text === undefined) return { unreadable: "it is not a regular text file" };
  for (const line of text.split("\n").reverse()) {
    const [glob, ...names] = line
      .replace(/(?:^|\s)#.*/, "")
      .trim()
      .split(/\s+/);
    if (glob && matches(glob, path))
      return { value: names.filter((name) => /^@[\w-]+(?:\/[\w.-]+)?$/.test(name)).map(principalOf) };
  }
  return { value: [] };
}

/** Like gitignore, but with no `!` and no ranges, and `docs/*` does not reach into folders. */
function matches(glob: string, path: string): boolean {
  if (/^!|[[\]]/.test(glob)) return false;
  const body = glob.replace(/^\/|\/$/g, "").replace(/\*\*\/?|./gu, (token) => WILDCARDS[token] ?? escapeLiteral(token));
  const start = glob.slice(0, -1).includes("/") ? "^" : "(?:^|/)";
  const end = glob.endsWith("/") ? "/" : glob.endsWith("/*") ? "$" : "(?:/|$)";
  try {
    return compilePattern(start + body + end).exec(toBytes(path)) !== undefined;
  } catch (error) {
    if (error instanceof PatternError) return false;
    throw error;
  }
}
