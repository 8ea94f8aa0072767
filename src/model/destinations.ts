// Where a request can go when Apache starts again, after an internal rewrite or for an error document. A request that
// goes anywhere else is not modelled. Otherwise one rule such as `%1/x` would depend on every file in the repository.
import { compilePattern } from "../pattern/pattern.ts";
import { foldCase, toBytes } from "../text/bytes.ts";
import type { Directives, RewriteRule } from "./directives.ts";
import { overlap } from "./prefix-index.ts";
import { requestPath } from "./request-path.ts";
import { schemeLength } from "./rewrite-target.ts";

/** The paths that start with a byte string, or only that one. */
export interface Destination {
  readonly start: string;
  readonly isWhole: boolean;
}

/** The path of the folder just below the root that holds this path. Empty for the root. */
export function topFolderOf(path: string): string {
  const end = path.indexOf("/", path.indexOf("/") + 1);
  return end < 0 ? path : path.slice(0, end);
}

/** For the requests in the folder at `path`. A target whose start is not written out stays in its top folder or its base. */
export function destinationsOf(directives: Directives, path: string): Destination[] {
  const { rewriting, errorDocuments, broken, unmodelled } = directives;
  if (broken || unmodelled) return [];
  const home = { start: `${topFolderOf(path)}/`, isWhole: false };
  const found = errorDocuments.flatMap(({ kind, target }): Destination[] =>
    kind === "path" ? [{ start: toBytes(target.value), isWhole: true }] : [],
  );
  if (rewriting?.engine) {
    const { folder, rules } = rewriting;
    const within = foldCase(`${path}/`.slice(folder.length + 1));
    const mayMatch = (rule: RewriteRule): boolean =>
      rule.negated || overlap(within, compilePattern(rule.regex).literalPrefix);
    const first = rules.findIndex(mayMatch);
    const base = rewriting.base === undefined ? `${folder}/` : toBytes(rewriting.base).replace(/\/?$/, "/");
    for (const { template, flags } of first < 0 ? [] : rules.slice(first)) {
      if (!template || flags.redirect) continue;
      const end = template.findIndex(({ kind }) => kind !== "text");
      const texts = template.slice(0, end < 0 ? undefined : end).map((part) => ("text" in part ? part.text : ""));
      const start = toBytes(texts.join(""));
      if (end === 0) found.push(home, ...(rewriting.base === undefined ? [] : [{ start: base, isWhole: false }]));
      else if (schemeLength(start) === 0)
        found.push({ start: start.startsWith("/") ? start : base + start, isWhole: end < 0 });
    }
  }
  return found.map(({ start: written, isWhole }) => {
    const parsed = written.includes("/../") ? requestPath(written, true) : undefined;
    const start = parsed && "path" in parsed ? parsed.path : written;
    // Apache decodes and normalises the path again.
    const plain = start.replace(/(?:[%?#]|(?<=\/)[./]).*/s, "");
    const isKept = isWhole && (plain === start || start[plain.length] === "?");
    return start.includes("..") || (plain === "/" && !isKept) ? home : { start: plain, isWhole: isKept };
  });
}

export function covers({ start, isWhole }: Destination, path: string): boolean {
  return isWhole ? path === start : `${path}/`.startsWith(start);
}
