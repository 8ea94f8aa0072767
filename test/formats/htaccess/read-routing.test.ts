import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { readRouting } from "../../../src/formats/htaccess/read-routing.ts";
import { W3ID_SERVER } from "../../../src/formats/htaccess/servers.ts";
import { loadService } from "../../../src/formats/load-service.ts";
import { resolve } from "../../../src/model/resolve.ts";
import { UNKNOWN_STATUS } from "../../../src/model/status.ts";
import { treeOf, withFile } from "../../../src/model/tree.ts";
import { randomRepository } from "../../support/random-htaccess.ts";

const options = { documentRoot: "", origin: "https://purl.example.org", server: W3ID_SERVER };
const to = (url) => `RewriteRule ^(.*)$ ${url} [R=302,L]\n`;
const FILES = {
  ".htaccess": "RewriteEngine on\nRewriteRule ^Upper(.*)$ /upper$1\n",
  "a/.htaccess": to("https://a.example/$1"),
  "a/sub/README.md": "text",
  "b/.htaccess": to("https://b.example/$1"),
  "first/.htaccess": "RewriteRule ^(.*)$ /second/$1 [L]\n",
  "second/.htaccess": "RewriteBase /b\nRewriteRule ^(.*)$ x$1 [L]\n",
  "loose/.htaccess": "RewriteCond %{QUERY_STRING} (.+)\nRewriteRule ^ %1? [L]\n",
  "upper/.htaccess": to("https://upper.example/$1"),
};

function renewed(file, text) {
  const before = readRouting(treeOf(FILES), options);
  const after = readRouting(withFile(treeOf(FILES), file, text), options, before);
  return [...after.folders.keys()].filter((path) => after.folders.get(path) !== before.folders.get(path)).sort();
}

describe("a routing of hand-written files", () => {
  it("keeps the folders that a change cannot reach", () => {
    expect(renewed("a/.htaccess", to("https://new.example/"))).toEqual(["/a", "/a/sub"]);
    expect(renewed("c/.htaccess", to("https://new.example/"))).toEqual(["/c"]);
  });

  it("renews the folders that rewrite into a changed one, at any remove", () => {
    expect(renewed("b/.htaccess", to("https://new.example/"))).toEqual(["/b", "/first", "/second"]);
    expect(renewed("b/.htaccess", undefined)).toEqual(["/first", "/second"]);
    expect(renewed("upper/.htaccess", to("https://new.example/"))).toEqual(["", "/upper"]);
  });

  it("has the same rules whether or not it starts from a previous one", () => {
    const { files } = randomRepository(3, 25, 1);
    const tree = treeOf({ ...files, ...FILES, ".htaccess": files[".htaccess"] });
    const rulesOf = ({ folders }) => JSON.stringify([...folders.values()].map(({ rules }) => rules));
    const before = readRouting(tree, options);
    rulesOf(before);
    for (const file of ["n1/.htaccess", "n2/sub/.htaccess", "n3/README.md", "b/.htaccess", "README.md"]) {
      const changed = withFile(tree, file, tree.has(file) ? undefined : "text");
      expect(rulesOf(readRouting(changed, options, before)) === rulesOf(readRouting(changed, options)), file).toBe(
        true,
      );
    }
  });

  it("lets go of earlier trees, along a chain of services", async () => {
    const trees = [];
    let service = loadService(new Map());
    for (const name of ["a", "b", "c", "d"]) {
      const tree = treeOf({ ...FILES, [`${name}/README.md`]: "text" });
      trees.push(new WeakRef(tree));
      service = loadService(tree, service);
    }
    setFlagsFromString("--expose-gc");
    await setImmediate();
    runInNewContext("gc")();
    expect(trees.map((tree) => tree.deref() !== undefined)).toEqual([false, false, false, true]);
    expect(resolve(service.routing, { path: "/upper/x" }).location).toBe("https://upper.example/x");
  });

  it("compiles a rewrite without reading the folder that it leads to", () => {
    const { folders } = readRouting(treeOf(FILES), options);
    const read = vi.spyOn(folders.get("/upper"), "htaccess", "get");
    const { action } = folders.get("").rules.find(({ origin }) => origin.role === "entry");
    expect(read).not.toHaveBeenCalled();
    expect(String(action.dependsOn)).toContain("upper.example");
  });

  it("renews a folder that inherits a rewrite into the changed one", () => {
    const tree = treeOf({ ...FILES, "heir/.htaccess": "RewriteOptions Inherit\n" });
    const before = readRouting(tree, options);
    resolve(before, { path: "/heir/Upper/x" });
    const after = readRouting(withFile(tree, "upper/.htaccess", to("https://new.example/")), options, before);
    expect(after.folders.get("/heir")).not.toBe(before.folders.get("/heir"));
  });

  it("equals a reading of every file, whichever folders rewrite into each other", () => {
    const names = [
      "a",
      "ab",
      "b",
      "a/sub",
      "b/sub",
      "~c",
      "README",
      "a/README",
      "a/index.html",
      "d/.htaccess",
      "d/sub",
    ];
    const name = fc.constantFrom(...names.slice(0, 6));
    const target = fc
      .tuple(
        fc.constantFrom("/", "/", "../", "", "\\/", "/\\", "\\\n/"),
        name,
        fc.constantFrom("", "/", "/x", "$1", "/$1"),
      )
      .map((parts) => parts.join(""));
    const line = fc.oneof(
      fc.constantFrom("RewriteBase /", "RewriteOptions Inherit", "RewriteOptions MergeBase", "RewriteRule ^y$ /"),
      fc.constantFrom(to("https://one.example/$1"), to("https://two.example/$1"), "RewriteRule ^z(.*)$ /$1 [L]"),
      target.map((path) => `RewriteRule ^x(.*)$ ${path} [L]`),
      target.map((path) => `rewriterule ^x(.*)$ "${path}"`),
      name.map((path) => `RewriteBase /${path}`),
      name.map((path) => `ErrorDocument 404 /${path}/x`),
    );
    const text = fc.array(line, { maxLength: 3 }).map((lines) => `${lines.join("\n")}\n`);
    const file = fc.constantFrom(...names.flatMap((each) => [`${each}/.htaccess`, `${each}/README.md`]));
    const rulesOf = ({ folders }) => [...folders.values()].map(({ path, rules }) => JSON.stringify([path, rules]));
    const change = fc.record({
      root: fc.constantFrom("", "RewriteRule ^A(.*)$ /a$1\n", "RewriteRule ^xb(.*)$ b/$1\n"),
      files: fc.dictionary(file, text, { minKeys: 5, maxKeys: 9 }),
      edited: fc.oneof({ arbitrary: file, weight: 9 }, fc.constantFrom("README.md", "index.html")),
      edit: fc.option(text, { nil: undefined }),
    });
    const property = fc.property(change, ({ root, files, edited, edit }) => {
      const tree = treeOf({ ".htaccess": `RewriteEngine on\n${root}`, "README.md": "", ...files });
      const before = readRouting(tree, options);
      rulesOf(before);
      const changed = withFile(tree, edited, edit);
      expect(rulesOf(readRouting(changed, options, before))).toEqual(rulesOf(readRouting(changed, options)));
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 100) });
  });

  it("does not know whether the path on disk holds a hyphen", () => {
    const text = "RewriteEngine on\nRewriteCond %{REQUEST_FILENAME} -\nRewriteRule ^ https://a.example/ [R]\n";
    expect(resolve(readRouting(treeOf({ "a/.htaccess": text }), options), { path: "/a/x" }).status).toBe(
      UNKNOWN_STATUS,
    );
  });

  it("does not serve the settings, which may be a stand-in", () => {
    const routing = readRouting(treeOf({ ...FILES, "purl-steward.yml": "preset: w3id\n" }), options);
    expect(["/purl-steward.yml", "/purl-steward"].map((path) => resolve(routing, { path }).status)).toEqual([404, 404]);
  });

  it("does not guess where a request chooses the folder that it is rewritten into", () => {
    const answer = resolve(readRouting(treeOf(FILES), options), { path: "/loose/?/a/x" });
    expect(answer).toMatchObject({ status: UNKNOWN_STATUS, cause: { file: "loose/.htaccess", line: 2 } });
  });

  it("serves the document root only, and follows no link", () => {
    const tree = new Map(
      treeOf({ "ids/.htaccess": "RewriteEngine on\n", "ids/a/.htaccess": to("https://a.example/"), "b/x": "" }),
    );
    tree.set("ids/link", { kind: "symlink", id: "1" });
    const routing = readRouting(tree, { ...options, documentRoot: "ids" });
    expect(["/a/x", "/b/x", "/link/x"].map((path) => resolve(routing, { path }).status)).toEqual([
      302,
      404,
      UNKNOWN_STATUS,
    ]);
  });

  it("traces each rule and condition that is tried", () => {
    const text = `RewriteEngine on\nRewriteCond %{HTTP_ACCEPT} turtle\n${to("https://a.example/a.ttl")}${to("https://a.example/")}`;
    const trace = [];
    resolve(readRouting(treeOf({ "a/.htaccess": text }), options), { path: "/a/x", accept: "text/html" }, trace);
    expect(trace.map(({ kind, at, matched }) => [kind, at?.line, matched].join(" ").trim())).toEqual([
      "request",
      "rule 3 true",
      "condition 2 false",
      "rule 4 true",
      "applied 4",
    ]);
  });

  it.each([
    ["loops", "RewriteRule ^(.*)$ $1 [N=2000000000,DPI]\n"],
    ["doubles a variable", `RewriteRule ^ - [E=A:x]\n${"RewriteRule ^ - [E=A:%{ENV:A}%{ENV:A}]\n".repeat(60)}`],
  ])("gives up on a file that %s", (_, text) => {
    const routing = readRouting(treeOf({ "a/.htaccess": `RewriteEngine on\n${text}` }), options);
    expect(resolve(routing, { path: "/a/x" }).status).toBe(UNKNOWN_STATUS);
  });
});
