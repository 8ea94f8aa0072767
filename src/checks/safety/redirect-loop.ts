import { code, type Problem } from "../../config/problem.ts";
import { Budget, UNPROVEN } from "../../routing/automata/budget.ts";
import { Loops, type Trail } from "../../routing/automata/loops.ts";
import { routesOf } from "../../routing/automata/routes.ts";
import type { Rule } from "../../routing/rule.ts";
import type { Scope, StateCheck } from "../check.ts";
import { atTarget, placeOf, purl, unique } from "./problems.ts";

const ADVICE = "Send it to the file itself, not back to this service.";

export const REDIRECT_LOOP: StateCheck = {
  id: "redirect-loop",
  severity: "error",
  locked: true,
  title: "Redirects never end",
  explanation:
    "A target may be another PURL of this service, as long as the chain ends. Here it comes back to where it was, or to a longer path each time, so a browser gives up with an error. Point one of the entries at the file itself.",
  run: (scope) => unique(endlessRedirects(scope)),
};

function* endlessRedirects({ service, files }: Scope): Iterable<Problem> {
  const budget = new Budget();
  const loops = new Loops(routesOf(service.routing), budget);
  // Deleting an entry can close a loop among the rules of other files, so those are followed too, but last.
  const inward = loops.inward.toSorted((a, b) => Number(files.has(b.rule.file)) - Number(files.has(a.rule.file)));
  for (const route of inward) {
    const { rule } = route;
    const trail = budget.attempt(() => loops.from(route), rule.file);
    if (trail === UNPROVEN) {
      if (files.has(rule.file))
        yield atTarget(rule, `It could not be shown that redirects through ${code(rule.target ?? "")} end. ${ADVICE}`);
    } else if (trail && (files.has(rule.file) || !trail.hops.some((hop) => files.has(hop.rule?.file ?? "")))) {
      yield atTarget(rule, `${describe(rule, trail)} ${ADVICE}`, `${rule.pattern} ${rule.target}`);
    }
  }
}

function describe(rule: Rule, { hops, client }: Trail): string {
  const [first = "", second = "", third = ""] = hops.map(({ path }) => purl(path));
  const asked = client.accept ? ` for ${code(client.accept)}` : client.userAgent ? " in a browser" : "";
  if (first === second) return `${first}${asked} would redirect to itself, for ever.`;
  const next = hops[1]?.rule;
  const by = next && next !== rule ? `which ${placeOf(next, rule.file)} sends` : "then";
  return `${first}${asked} would go to ${second}, ${by} to ${third}, and so on for ever.`;
}
