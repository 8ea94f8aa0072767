import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isReported } from "../../../bench/impact-claims.ts";
import { Budget } from "../../../src/analysis/budget.ts";
import { changedRoutes } from "../../../src/analysis/impact/changed-routes.ts";
import { handovers } from "../../../src/analysis/impact/handovers.ts";
import { impactOf } from "../../../src/analysis/impact/impact.ts";
import { routesOf } from "../../../src/analysis/routes.ts";
import { readRouting } from "../../../src/formats/htaccess/read-routing.ts";
import { W3ID_SERVER } from "../../../src/formats/htaccess/servers.ts";
import { sameAnswer } from "../../../src/model/request.ts";
import { resolve } from "../../../src/model/resolve.ts";
import { treeOf } from "../../../src/model/tree.ts";

const options = { documentRoot: "", origin: "https://purl.example.org", server: W3ID_SERVER };
const routingOf = (lines) => readRouting(treeOf({ "a/.htaccess": `RewriteEngine on\n${lines.join("\n")}\n` }), options);
const rule = (pattern, file) => `RewriteRule ${pattern} https://t.example/${file} [R,L]`;

describe("the rules for one pattern, taken as a group", () => {
  const types = ["html", "turtle", "json"];
  const lines = fc.oneof(
    fc
      .tuple(fc.constantFrom("^", ...types), fc.constantFrom("x", "y"))
      .map(([type, to]) => `SetEnvIf Accept ${type} V=${to}`),
    fc
      .tuple(
        fc.constantFrom("", "ENV:V} x", "ENV:V} !x", "HTTP_ACCEPT} html", "HTTP_ACCEPT} !html", "HTTP_ACCEPT} json"),
        fc.constantFrom("^b$", "^b$", "^b", "^[bc]$", "^"),
        fc.constantFrom("1", "2", "%{ENV:V}"),
      )
      .map(([test, pattern, file]) => (test && `RewriteCond %{${test}\n`) + rule(pattern, file)),
  );
  const accepts = types.reduce((all, type) => all.flatMap((list) => [list, `${list},text/${type}`]), ["a/b"]);
  const probes = ["b", "bb", "c", "d"].flatMap((name) => accepts.map((accept) => ({ path: `/a/${name}`, accept })));

  it("hide no request that changes, in seeded random edits", () => {
    const edits = fc.tuple(
      fc.array(lines, { minLength: 3, maxLength: 8 }),
      fc.nat(7),
      fc.nat(2),
      fc.array(lines, { maxLength: 2 }),
    );
    let differing = 0;
    for (const [before, at, removed, added] of fc.sample(fc.noBias(edits), { seed: 1, numRuns: 150 })) {
      const after = before.toSpliced(at, removed, ...added);
      const [base, head] = [before, after].map(routingOf);
      const { changes, unproven } = impactOf(base, head);
      const moved = probes.filter((probe) => !sameAnswer(resolve(base, probe), resolve(head, probe)));
      const missed = moved.filter((probe) => !isReported(changes, base, head, probe));
      expect({ before, after, missed, unproven }).toEqual({ before, after, missed: [], unproven: [] });
      if (moved.length > 0) differing++;
    }
    expect(differing).toBeGreaterThan(40);
  });

  it("are paired only with each other where they cover every client", () => {
    const file = (order) => [
      ...order.map((type) => `SetEnvIf Accept ${type} V=${type}`),
      rule("^b$", "b.%{ENV:V}"),
      rule("^(.*)$", "$1.%{ENV:V}"),
    ];
    const [base, head] = [types, types.toReversed()].map((order) => routesOf(routingOf(file(order))));
    const pairs = [...handovers({ base, head, budget: new Budget(), changed: changedRoutes(base, head) })];
    expect(pairs.length).toBeGreaterThan(types.length);
    expect(pairs.filter(({ from, to }) => from?.rule.pattern !== to?.rule.pattern)).toEqual([]);
  });
});
