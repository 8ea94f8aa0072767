import { witnessesFor } from "../../analysis/solve.ts";
import { canBeSent } from "../../apache/ask.ts";
import type { HandWrittenFolder } from "../../formats/htaccess/read-routing.ts";
import { BROWSER } from "../../model/clients.ts";
import { type Atom, atomsOf, holds } from "../../model/condition.ts";
import { COMMON_MEDIA_TYPES } from "../../model/media-types.ts";
import { type Client, type DecodedRequest, encodeRequest } from "../../model/request.ts";
import { foldersFor } from "../../model/routing.ts";
import { samplesOf } from "../../pattern/sample.ts";
import { sequence } from "../../pattern/syntax.ts";
import type { Probe } from "../draft.ts";
import { EVERYDAY_CLIENTS, UNIFORM } from "./audience.ts";
import type { Planner } from "./plan.ts";
import { isRequestable, matches } from "./region.ts";

/** Where an answer was read from a few typical paths, this tries one that has the shape of none of them. */
const ODD_TEXT = "a-b/c.d/e.f.g";
const UNNAMED_PATHS = ["", "example", "no/such.path"];
/** HTML, Turtle, RDF/XML and JSON-LD. */
const MAIN_TYPES = COMMON_MEDIA_TYPES.slice(0, 4);

/** The requests that try each rule of a folder, and the paths around them, for every client that it tells apart. */
export function probesFor(
  planner: Planner,
  { path: base, file }: HandWrittenFolder,
  isNamespace: (path: string) => boolean,
): Probe[] {
  const { routing, audience, borders, losses, queried } = planner;
  const rules = planner.rules.filter(({ origin }) => origin.role !== "server" || origin.file !== file);
  const steps = rules.flatMap((rule) => planner.regionsFor(rule).map((region) => ({ rule, region })));
  const regions = [...steps.map(({ region }) => region), ...rules.flatMap(planner.testedBy)];
  const unforeseen = steps.flatMap(({ rule, region: { start, parts } }) =>
    rule.action.dependsOn === undefined
      ? []
      : samplesOf(sequence(...parts), [ODD_TEXT])
          .slice(0, 1)
          .map((rest) => start + rest),
  );
  const samples = [...regions.flatMap((region) => region.samples), ...borders, ...unforeseen];
  const paths = [...new Set([...samples, ...UNNAMED_PATHS.map((rest) => `${base}/${rest}`)])].filter(
    (path) =>
      isRequestable(path) && foldersFor(routing, path).find((folder) => isNamespace(folder.path))?.path === base,
  );
  const types = new Set([...MAIN_TYPES, ...audience.traits.flatMap((trait) => trait.types.slice(0, 1))]);
  const named = Array.from(types, (accept) => ({ accept }));
  const choosing = planner.rules.filter(({ condition, action }) => condition ?? action.dependsOn);
  const clientsFor = (path: string): readonly Client[] => {
    if (audience === UNIFORM) return [{}];
    return choosing.some(({ pattern }) => matches(pattern, path)) ? [...named, ...EVERYDAY_CLIENTS, {}] : [{}, BROWSER];
  };
  const everyday = [
    ...(base === "" ? [] : [{ accept: "*/*" }, BROWSER]).map((client) => ({ path: base, ...client })),
    ...paths.flatMap((path) => clientsFor(path).map((client) => ({ path, ...client }))),
  ];
  const unusual = steps.flatMap(({ rule: { condition, action }, region }): DecodedRequest[] => {
    const {
      start,
      caseless,
      samples: [path = ""],
    } = region;
    const witnesses = atomsOf(condition)
      .filter(isBeyondBranches)
      .flatMap((atom) => [...witnessesFor([atom], 1), ...witnessesFor([atom, condition], 1)]);
    return [
      ...(caseless ? [{ path: start + inOtherCase(path.slice(start.length)) }] : []),
      ...witnesses.filter(canBeSent).map((witness) => ({ path, ...witness })),
      ...(action.query || action.target?.includes("?") ? [{ path, query: "a=1" }] : []),
    ];
  });
  const distinct = new Map([...unusual, ...queried, ...losses].map((request) => [JSON.stringify(request), request]));
  return [
    ...everyday.map(encodeRequest),
    ...Array.from(distinct.values(), (request): Probe => ({ ...encodeRequest(request), unusual: true })),
  ];
}

/** Whether it tests what no choice of the import does: a query, a parameter of a media type, a program's name or another header. */
function isBeyondBranches(atom: Atom): boolean {
  if (atom.kind !== "matches" || atom.input === "path") return false;
  if (atom.input === "header:accept") return atom.pattern.includes("=");
  return atom.input !== "header:user-agent" || !holds(atom, { path: "/", ...BROWSER });
}

function inOtherCase(path: string): string {
  return path.replace(/[a-z]/gi, (letter) => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase()));
}
