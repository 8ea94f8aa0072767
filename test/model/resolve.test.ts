import { describe, expect, it } from "vitest";
import { readRouting } from "../../src/formats/htaccess/read-routing.ts";
import { W3ID_SERVER } from "../../src/formats/htaccess/servers.ts";
import { Meter } from "../../src/meter.ts";
import { resolve } from "../../src/model/resolve.ts";
import { treeOf } from "../../src/model/tree.ts";
import { randomRepository } from "../support/random-htaccess.ts";

const options = { documentRoot: "", origin: "https://purl.example.org", server: W3ID_SERVER };

describe("what a review remembers from one request to the next", () => {
  // The comparisons with Apache run outside a review, where nothing is remembered.
  it("changes no answer, on random files", () => {
    const { files, requests } = randomRepository(Number(process.env.SEED ?? 1), Number(process.env.NAMESPACES ?? 60));
    const routing = readRouting(treeOf(files), options);
    const answers = () =>
      requests.map((request) => {
        const { rule, ...answer } = resolve(routing, request);
        return JSON.stringify([request, answer, rule?.pattern, rule?.action.target, rule?.origin.line]);
      });
    expect(new Meter(Infinity).run(1, answers)).toEqual(answers());
  });

  it("keeps apart the paths and headers that a variable copies", () => {
    const lines = [
      "SetEnvIf Request_URI ^ BASE=https://t.example",
      "SetEnvIf Accept (.*) TYPE=$1",
      "SetEnvIf Request_URI (.*) REST=$1",
      "RewriteEngine on",
      "RewriteRule ^ %{ENV:BASE}/%{ENV:TYPE}%{ENV:REST} [R,L]",
    ];
    const routing = readRouting(treeOf({ "a/.htaccess": lines.join("\n") }), options);
    const requests = [
      { accept: "x", path: "/a/a/b" },
      { accept: "x/a", path: "/a/c" },
      { accept: "x", path: "/a/c" },
    ];
    const locations = new Meter(Infinity).run(1, () => requests.map((request) => resolve(routing, request).location));
    expect(locations).toEqual(["x/a/a/b", "x/a/a/c", "x/a/c"].map((path) => `https://t.example/${path}`));
  });

  it("sets the variables again where they are too many to keep", () => {
    const many = Array.from({ length: 60 }, (_, index) => `V${index}=$1`).join(" ");
    const text = `SetEnvIf Accept (.*) ${many}\nRewriteEngine on\nRewriteRule ^ https://t.example/%{ENV:V59} [R,L]\n`;
    const routing = readRouting(treeOf({ "a/.htaccess": text }), options);
    const ask = (path) => resolve(routing, { path, accept: "x" }).location;
    expect(new Meter(Infinity).run(1, () => ["/a/1", "/a/2"].map(ask))).toEqual(Array(2).fill("https://t.example/x"));
  });
});
