import { describe, expect, it } from "vitest";
import { loadService } from "../../src/formats/load-service.ts";
import { resolve } from "../../src/model/resolve.ts";
import { treeOf } from "../../src/model/tree.ts";
import { renderResolutions } from "../../src/report/resolutions.ts";

const { routing } = loadService(
  treeOf({ "abc/.htaccess": "AddType text/turtle .ttl\n", "shut/.htaccess": "# Closed.\nRequire all denied\n" }),
);

describe("renderResolutions", () => {
  it.each([
    ["/abc/", "no rule answers it, and Apache forbids it"],
    ["/abc/.htaccess", "no rule answers it, and Apache forbids it"],
    ["/shut/x", "decided by shut/.htaccess:2 (server)"],
  ])("blames a line for the 403 of %s only if that line asks for it", (path, reason) => {
    expect(renderResolutions([{ path, ...resolve(routing, { path }) }], "text")).toBe(`${path}\n  403\n  ${reason}\n`);
  });

  it.each([
    ["/abc", null],
    ["/abc/", null],
    ["/abc/x", null],
    ["/shut/x", 2],
  ])("cites a line for %s in JSON only if that line decides", (path, line) => {
    const { results } = JSON.parse(renderResolutions([{ path, ...resolve(routing, { path }) }], "json"));
    expect(results).toMatchObject([{ file: line && "shut/.htaccess", line }]);
  });
});
