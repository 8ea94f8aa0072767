import { code, type Problem } from "../../config/problem.ts";
import { writtenPath } from "../../routing/automata/natural-paths.ts";
import type { Rule } from "../../routing/rule.ts";
import type { Scope, StateCheck } from "../check.ts";
import { isBelow } from "./claims.ts";
import { atSource, placeOf, placesOf, purl } from "./problems.ts";
import { type Unused, unusedIn } from "./unused-rules.ts";

export const SHADOWED_ENTRY: StateCheck = {
  id: "shadowed-entry",
  severity: "warning",
  title: "Earlier rules answer all of an entry's PURLs",
  explanation:
    "Entries are tried from the top, and the first match wins. An entry below `prefix: /`, or below any rules that between them match all its paths, is never used. It may go unnoticed while both lead to the same place, until one of them is edited. Put the specific entry above the general one, or delete it.",
  *run(scope): Iterable<Problem> {
    for (const unused of unusedIn(scope)) {
      const elsewhere = unused.kind === "duplicate" && unused.winners[0]?.file !== unused.rule.file;
      if ((unused.kind === "shadowed" || elsewhere) && !isConflict(unused)) yield* report(scope, unused);
    }
  },
};

/** One project's rule behind another's is an error, which the checks of isolation report. */
function isConflict({ rule, winners }: Unused): boolean {
  const own = rule.project;
  return winners.some(({ project }) => {
    if (!own || !project || own.shared || project.shared || project === own) return false;
    return !isBelow(project, own) || rule.entry?.kind === "exact";
  });
}

function* report({ files }: Scope, { rule, winners }: Unused): Iterable<Problem> {
  if (files.has(rule.file)) {
    const places = placesOf(winners, rule.file);
    const movable = winners.every(({ file, role }) => file === rule.file && role === rule.role);
    const advice = movable ? "Move it further up, or delete it." : "Delete one of them.";
    yield atSource(
      rule,
      `${nameOf(rule)} is never used, since ${places} would always answer first. ${advice}`,
      rule.pattern,
    );
    return;
  }
  const changed = winners.find(({ file }) => files.has(file));
  if (!changed) return;
  const message = `This answers first, so ${placeOf(rule, changed.file)} is never used. Narrow this rule, or delete that one.`;
  yield atSource(changed, message, `${rule.file} ${rule.pattern}`);
}

function nameOf(rule: Rule): string {
  const written = writtenPath(rule);
  if (written !== undefined) return `The ${rule.role === "base" ? "redirect" : rule.role} for ${purl(written)}`;
  return rule.role === "term" ? "The term browser" : `The regex ${code(rule.pattern)}`;
}
