import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../../errors.ts";
import { PRESETS } from "../../formats/presets.ts";
import type { Answer } from "../../model/request.ts";
import type { Community } from "../../scaffold/repository-files.ts";
import { encodePath } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import { type Candidate, emptyDraft } from "../draft.ts";
import { type Import, moveIn, type Progress } from "../move-in.ts";
import { Refusal, remarkOf } from "../refusal.ts";
import { draftRoutes } from "./draft-routes.ts";
import { type Purl, readExport } from "./read-export.ts";
import { answererFor, groupRoutes, keyOf, type PurlRoute, routeOf } from "./route.ts";

export async function importOclc(path: string, community: Community, progress: Progress): Promise<Import> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new Error(`${path} is not a file. Name the XML export.`);
  const purls = readExport(path, readFileSync(path));
  if (purls.length === 0) throw new InputError(`${path}:1 The export holds no <purl>.`);
  progress(`Converting ${purls.length} PURLs.`);
  const file = basename(path);
  const { routes, refused } = sortOut(purls, file);
  const answer = answererFor(routes);
  const candidates = Array.from(groupRoutes(routes), ([name, own]) => candidateFor(name, own, file, answer));
  return moveIn([...candidates, ...refused], community, PRESETS.plain.naming, progress);
}

/** A PURL that has no equivalent is reported by itself, and takes no other with it. */
function sortOut(purls: readonly Purl[], file: string): { routes: PurlRoute[]; refused: Candidate[] } {
  const routes = new Map<string, PurlRoute>();
  const refused: Candidate[] = [];
  for (const purl of purls) {
    const { id, line } = purl;
    try {
      const route = routeOf(purl);
      const twin = routes.get(keyOf(route));
      if (!twin) routes.set(keyOf(route), route);
      else if (twin.status !== route.status || twin.location !== route.location) {
        throw new Refusal(`${quoteValue(id)} is listed on line ${twin.line} with another answer, which is kept.`);
      }
    } catch (error) {
      refused.push({ name: id || "(no id)", file, reason: { ...remarkOf(error), line }, notes: [], observations: [] });
    }
  }
  return { routes: [...routes.values()], refused };
}

function candidateFor(
  name: string,
  routes: readonly PurlRoute[],
  file: string,
  answer: (path: string) => Answer,
): Candidate {
  const { notes, ...drafted } = draftRoutes(name && `/${name}`, routes);
  const tombstones = routes
    .filter(({ tombstone }) => tombstone)
    .map(({ line, path }) => ({ line, message: `${quoteValue(encodePath(path))} is a tombstone. It answers 410.` }));
  // Accounts of purl.org are not GitHub's, so none becomes an owner.
  const maintainers = [...new Set(routes.flatMap((route) => route.maintainers))];
  const header = maintainers.length > 0 ? [` Maintainers on purl.org: ${maintainers.join(", ")}`] : [];
  const paths = routes.flatMap(({ path, partial }) => {
    if (!partial) return [path];
    return path.endsWith("/") ? [path, `${path}example`] : [path, `${path}/example`, `${path}example`];
  });
  const observations = [...new Set(paths)].map((path) => ({
    request: { path: encodePath(path) },
    answer: answer(path),
  }));
  return {
    name,
    file,
    draft: { ...emptyDraft(name), header, ...drafted },
    notes: [...tombstones, ...notes],
    observations,
  };
}
