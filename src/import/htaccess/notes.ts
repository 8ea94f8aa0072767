// What the admin should know of a folder, beyond what the comparison of answers shows.

import { HTACCESS } from "../../formats/htaccess/list-folders.ts";
import type { HandWrittenFolder } from "../../formats/htaccess/read-routing.ts";
import { ancestorsOf } from "../../model/namespace.ts";
import { quoteValue } from "../../text/quote.ts";
import type { Remark } from "../refusal.ts";
import type { Planner } from "./plan.ts";
import type { Source } from "./read-source.ts";
import { matches } from "./region.ts";

/** Files that document a namespace, and that nobody cites as a PURL. */
const ABOUT = /^(?:\.|readme|licen[cs]e|contact|codeowners)/i;
/** Variables that the probes do not vary. `%{HTTPS}` has been replaced by its value. */
const FIXED = /^on$|%\{(?:HTTP[_:]HOST|SERVER_\w+|REQUEST_(?:METHOD|SCHEME))\}/i;
const STARTS_OVER = "The flag `N` starts the rules over. A path that takes more rounds than a typical one may differ.";

export function* notesOn({ namespaces }: Source, folder: HandWrittenFolder, planner: Planner): Iterable<Remark> {
  const { path, file, directives } = folder;
  const served = [...directives.files].find((name) => !ABOUT.test(name));
  if (served)
    yield { line: 1, message: `The folder holds files such as ${quoteValue(served)}. A PURL service serves no files.` };
  for (const name of path === "" ? [] : ["", ...ancestorsOf(path.slice(1))]) {
    const refused = quoteValue(name === "" ? HTACCESS : `${name}/${HTACCESS}`);
    if (namespaces.get(name)?.reason)
      yield { line: 1, message: `It was converted and compared without the rules of ${refused}, which is not loaded.` };
  }

  const rewrites = directives.own?.rewriting?.rules ?? [];
  if (rewrites[0] && !directives.rewriting?.engine) {
    const message = "No rewrite rule here has any effect without `RewriteEngine on`, so none was converted.";
    yield { line: rewrites[0].line, message };
  }
  const live = planner.rules.filter((rule) => planner.regionsFor(rule).length > 0 || matches(rule.pattern, path));
  const reached = new Set(live.flatMap(({ origin }) => (origin.file === file ? origin.line : [])));
  const acting = rewrites.filter(({ template, flags }) => directives.rewriting?.engine && (template || flags.status));
  for (const { line } of [...acting, ...(directives.own?.redirects ?? [])]) {
    if (!reached.has(line))
      yield { line, message: `No request below ${quoteValue(`${path}/`)} reaches this rule, so it was not converted.` };
  }
  for (const { line, flags } of rewrites) {
    if (flags.rounds !== undefined) yield { line, message: STARTS_OVER };
  }
  for (const { line, input } of rewrites.flatMap(({ conditions }) => conditions)) {
    if (FIXED.test(input.value))
      yield { line, message: `This condition was decided once, for a GET from ${quoteValue(planner.routing.origin)}.` };
  }
}
