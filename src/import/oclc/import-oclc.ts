import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { isSafeName } from "../../config/layout.ts";
import { PRESETS } from "../../config/presets.ts";
import { code } from "../../config/problem.ts";
import { InputError } from "../../errors.ts";
import { encodePath } from "../../routing/bytes.ts";
import type { Answer } from "../../routing/request.ts";
import type { Community } from "../../scaffold/repository-files.ts";
import { type Candidate, emptyDraft } from "../draft.ts";
import { type Import, moveIn, type Progress } from "../move-in.ts";
import { type Remark, remarkOf } from "../refusal.ts";
import { draftRoutes } from "./draft-routes.ts";
import { type Purl, readExport } from "./read-export.ts";
import { answererFor, type Route, routeOf } from "./route.ts";

interface Namespace {
  readonly name: string;
  readonly routes: Route[];
  readonly notes: Remark[];
  readonly maintainers: Set<string>;
}

export async function importOclc(path: string, community: Community, progress: Progress): Promise<Import> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new Error(`${path} is not a file. Name the XML export.`);
  const purls = readExport(path, readFileSync(path));
  if (purls.length === 0) throw new InputError(`${path}:1 The export holds no <purl>.`);
  progress(`Converting ${purls.length} PURLs.`);
  const file = basename(path);
  const { namespaces, refused } = sortOut(purls, file);
  const answer = answererFor(namespaces.flatMap(({ routes }) => routes));
  const candidates = namespaces.map((namespace) => candidateFor(namespace, file, answer));
  return moveIn([...candidates, ...refused], community, PRESETS.plain.naming, progress);
}

/** Groups the PURLs by their first segment. One that has no equivalent is reported by itself, and takes no other with it. */
function sortOut(purls: readonly Purl[], file: string): { namespaces: Namespace[]; refused: Candidate[] } {
  const namespaces = new Map<string, Namespace>();
  const refused: Candidate[] = [];
  const seen = new Map<string, Route>();
  for (const purl of purls) {
    const { id, line } = purl;
    try {
      const route = routeOf(purl);
      const name = namespaceOf(route, namespaces);
      const namespace = namespaces.get(name.toLowerCase()) ?? { name, routes: [], notes: [], maintainers: new Set() };
      namespaces.set(name.toLowerCase(), namespace);
      const key = `${route.partial} ${route.path}`;
      const twin = seen.get(key);
      if (twin)
        namespace.notes.push({ line, message: `${code(id)} is listed on line ${twin.line} too, which is kept.` });
      else namespace.routes.push(route);
      seen.set(key, twin ?? route);
      if (purl.state === "2" && !twin)
        namespace.notes.push({ line, message: `${code(id)} is a tombstone. It answers 410.` });
      for (const maintainer of purl.maintainers) namespace.maintainers.add(maintainer);
    } catch (error) {
      refused.push({ name: id || "(no id)", file, reason: { ...remarkOf(error), line }, notes: [], observations: [] });
    }
  }
  return { namespaces: [...namespaces.values()], refused };
}

/** The admins' file takes the PURLs whose first segment cannot be a namespace, or is one in other case. */
function namespaceOf({ path }: Route, known: ReadonlyMap<string, Namespace>): string {
  const [, segment = ""] = path.split("/");
  const spelled = known.get(segment.toLowerCase())?.name ?? segment;
  return isSafeName(PRESETS.plain, segment) && spelled === segment ? segment : "";
}

function candidateFor(namespace: Namespace, file: string, answer: (path: string) => Answer): Candidate {
  const { name, routes, maintainers } = namespace;
  const { notes, ...drafted } = draftRoutes(name && `/${name}`, routes);
  // Accounts of purl.org are not GitHub's, so none becomes an owner.
  const header = maintainers.size > 0 ? [` Maintainers on purl.org: ${[...maintainers].join(", ")}`] : [];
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
    notes: [...namespace.notes, ...notes],
    observations,
  };
}
