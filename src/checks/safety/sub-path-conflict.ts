import { ancestorsOf } from "../../config/layout.ts";
import { code, type Problem } from "../../config/problem.ts";
import { clientsFor } from "../../routing/automata/clients.ts";
import { writtenPath } from "../../routing/automata/natural-paths.ts";
import { encodePath } from "../../routing/bytes.ts";
import { rulesOf } from "../../routing/compile-project.ts";
import { resolve } from "../../routing/resolve.ts";
import type { StateCheck } from "../check.ts";
import { isBelow } from "./claims.ts";
import { atSource, placeOf, purl } from "./problems.ts";

export const SUB_PATH_CONFLICT: StateCheck = {
  id: "sub-path-conflict",
  severity: "error",
  locked: true,
  title: "A namespace and its sub-path define the same PURL",
  explanation:
    "The file of a sub-path is tried before its parent's. An `exact` entry of the parent for a PURL that the sub-path's file answers is never used, though its owners believe it is. Keep the PURL in one of the two files.",
  *run({ service, files, projects }): Iterable<Problem> {
    const related = new Set(projects.flatMap(({ id }) => [id, ...ancestorsOf(id)]));
    const withChildren = new Set(service.projects.flatMap(({ id }) => ancestorsOf(id)));
    for (const parent of service.projects.filter(({ id }) => related.has(id) && withChildren.has(id))) {
      const reported = new Set<string>();
      for (const rule of rulesOf(service.settings, parent).entries) {
        const path = rule.entry?.kind === "exact" ? writtenPath(rule) : undefined;
        if (path === undefined || reported.has(path)) continue;
        const winners = clientsFor([rule]).map(
          (client) => resolve(service.routing, { path: encodePath(path), ...client }).rule,
        );
        const child = winners.find((winner) => winner?.project && isBelow(winner.project, parent));
        if (!child || !(files.has(rule.file) || files.has(child.file))) continue;
        reported.add(path);
        const blamed = files.has(rule.file) ? rule : child;
        const place = placeOf(blamed === rule ? child : rule, blamed.file);
        yield atSource(
          blamed,
          `${purl(path)} is also defined at ${place}, and only ${code(child.file)} would answer it. Keep it in one file.`,
          path,
        );
      }
    }
  },
};
