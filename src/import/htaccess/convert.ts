import { intern } from "../../cache.ts";
import { reachOf } from "../../formats/htaccess/reach.ts";
import type { HandWrittenFolder, HandWrittenRouting } from "../../formats/htaccess/read-routing.ts";
import { atomsOf, inputOf } from "../../model/condition.ts";
import { reaches } from "../../model/routing.ts";
import type { Rule } from "../../model/rule.ts";
import { UNKNOWN_STATUS } from "../../model/status.ts";
import { parentPath } from "../../text/path.ts";
import type { Draft } from "../draft.ts";
import { atLine, Refusal, type Remark } from "../refusal.ts";
import { spell } from "../spelling.ts";
import { type Audience, audienceOf, UNIFORM } from "./audience.ts";
import { type Drafter, draftEntry, hashPathsOf } from "./draft-entry.ts";
import { negotiationFor, sameOutcome } from "./negotiation.ts";
import { verdictsAt } from "./outcome.ts";
import { conditionRegions, type Planner, planRules } from "./plan.ts";
import { queryEntries } from "./queries.ts";
import { type Region, regionAt, regionsOf, splitLookahead } from "./region.ts";

type FolderRoutes = Pick<Draft, "baseRedirect" | "trailingSlash" | "entries">;

export interface Conversion {
  readonly routes: FolderRoutes;
  readonly planner: Planner;
  readonly notes: readonly Remark[];
}

const MAX_REACHED = 10;

/** The entries that give a folder's paths the answers they have now, given that its parents' entries follow. */
export function convert(routing: HandWrittenRouting, folder: HandWrittenFolder): Conversion {
  const { path, file } = folder;
  if (folder.rules.length === 1 && folder.rules[0]?.action.status === UNKNOWN_STATUS)
    throw new Refusal("Its variables and conditions combine in too many ways.");
  const notes = new Map<string, Remark>();
  const regions = new Map<string, readonly Region[]>();
  const tested = new Map<Rule, readonly Region[]>();
  const lineOf: Drafter["lineOf"] = (rule) =>
    rule?.origin.file === file && rule.origin.role !== "server" ? rule.origin.line : undefined;
  const rules = rulesOf(folder);
  const planner: Planner = {
    ...{ routing, rules, planned: [], borders: new Set(), losses: [], queried: [], tried: 0 },
    audience: audienceFor(routing, folder),
    regionsFor: ({ pattern, origin }) =>
      intern(regions, pattern, () => atLine(origin.line, () => regionsOf(splitLookahead(pattern)[0], `${path}/`))),
    testedBy: (rule) => intern(tested, rule, () => conditionRegions(routing, rule, `${path}/`)),
    note: (rule, message) => notes.set(`${lineOf(rule)} ${message}`, { line: lineOf(rule) ?? 1, message }),
  };

  // Entries always fall through to the parents' files, and rewrite rules do not, so a file may have to stand alone.
  const parent = path === "" ? undefined : routing.folders.get(parentPath(path));
  const isWritten = (rule: Rule): boolean =>
    rule.origin.role !== "server" && reaches(rule, folder) && planner.regionsFor(rule).length > 0;
  const above = parent ? rulesOf(parent).filter(isWritten) : [];
  const written = rules.filter(isWritten);
  const own = written.filter(({ origin }) => origin.file === file);
  const spelled = ({ pattern, condition, action }: Rule): string => JSON.stringify([pattern, condition, action]);
  const stacked = [...own, ...above];
  const standsAlone =
    written.length !== stacked.length ||
    stacked.some((rule, at) => rule !== written[at] && spelled(rule) !== spelled(written[at] as Rule));
  const isNeeded = ({ origin, action }: Rule): boolean =>
    origin.role === "server" && action.status === 404
      ? standsAlone && above.length > 0
      : standsAlone || origin.file === file;
  planRules(planner, rules.filter(isNeeded));

  const hashPaths = written.flatMap(planner.regionsFor).flatMap(hashPathsOf);
  const drafter = { lineOf, hashPaths, note: planner.note, losses: planner.losses };
  const base = parent ? baseOf(planner, drafter, path, parent) : { trailingSlash: false, entries: [] };
  const queried = queryEntries(planner, drafter, rules.filter(isNeeded));
  planner.queried.push(...queried.requests);
  const entries = [
    ...base.entries,
    ...queried.entries,
    ...planner.planned.map((planned) => draftEntry(drafter, planned)),
  ];
  return { routes: { ...base, entries }, planner, notes: [...notes.values()] };
}

/** Without the answers that serve or refuse a file or a listing, which become the final 404. */
function rulesOf({ rules }: HandWrittenFolder): Rule[] {
  return rules.filter(({ origin, action }) => origin.role !== "server" || ![200, 403].includes(action.status));
}

/** An internal rewrite brings in the conditions of the folders that it leads to. */
function audienceFor(routing: HandWrittenRouting, folder: HandWrittenFolder): Audience {
  const isInexact = folder.rules.some(({ action }) => action.dependsOn !== undefined);
  const rules = isInexact
    ? reachOf(routing, folder.path)
        .slice(0, MAX_REACHED)
        .flatMap((each) => each.rules)
    : folder.rules;
  const atoms = rules.flatMap(({ condition }) => atomsOf(condition));
  const patterns = [
    ...atoms.flatMap((atom) => (atom.kind === "matches" && atom.input === "header:accept" ? atom.pattern : [])),
    ...folder.directives.setEnvIfs.flatMap(({ attribute, regex }) => (/^accept$/i.test(attribute.value) ? regex : [])),
  ];
  if (patterns.length === 0 && !atoms.some((atom) => inputOf(atom) === "header:user-agent")) return UNIFORM;
  return audienceOf(
    [...new Set(patterns)],
    rules.some(({ action }) => /%\d|%\{/.test(action.dependsOn ? (action.target ?? "") : "")),
  );
}

/** What becomes of the folder's name with no slash after it, unless the parent's entries say the same. */
function baseOf(planner: Planner, drafter: Drafter, path: string, parent: HandWrittenFolder): FolderRoutes {
  const none = { trailingSlash: false, entries: [] };
  const region = regionAt(path);
  const verdicts = verdictsAt(planner, region, path, planner.rules);
  const inherited = verdictsAt({ ...planner, regionsFor: () => [] }, region, path, rulesOf(parent));
  const isSure = inherited.every(({ outcome }) => outcome?.rule?.action.dependsOn === undefined);
  if (isSure && verdicts.every(({ outcome }, at) => sameOutcome(outcome, inherited[at]?.outcome))) return none;
  const negotiation = negotiationFor(planner.audience, verdicts);
  const { status, target, verbatim } = (negotiation.choices.length === 0 && negotiation.fallback) || {};
  if (status === 301 && target === `${path}/`) return { ...none, trailingSlash: true };
  if (status === 302 && target !== undefined && !verbatim) return { ...none, baseRedirect: spell(target) };
  return { ...none, entries: [draftEntry(drafter, { region, negotiation })] };
}
