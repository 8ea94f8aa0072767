import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { tempFolder } from "../support/folders.ts";
import { start } from "../support/programs.ts";
import { answer, NO_PROXY_ENV, ONTOLOGY, projectFile, redirect, startHost } from "../support/targets.ts";

function repository(entries, files) {
  const dir = tempFolder({ "config/abc.yml": projectFile("abc", entries), ...files });
  const state = join(dir, "history/state.json");
  const begin = (...flags) => start("cli", ["monitor", dir, "--state", state, ...flags], { env: NO_PROXY_ENV });
  return { dir, state, begin, run: (...flags) => begin(...flags).done };
}

it("prints the contract's JSON, shows progress, and reports a fall and a revival", async () => {
  const { url, routes } = await startHost({ "/a": redirect(301, "/new"), "/new": ONTOLOGY });
  const { run } = repository({ "/a.owl": `${url}/a`, "/b.owl": `${url}/b` });
  const first = await run("--allow-private", "--format", "json");
  expect(first).toMatchObject({ status: 0, stderr: expect.stringContaining("Asked 2 of 2 targets") });
  expect(JSON.parse(first.stdout)).toMatchObject({
    version: 1,
    targets: [
      { purl: "/obo/abc/a.owl", url: `${url}/a`, state: "moved", status: 200, movedTo: `${url}/new` },
      { purl: "/obo/abc/b.owl", url: `${url}/b`, state: "broken", status: 404, ms: expect.any(Number), fallen: false },
    ],
    events: [],
  });

  expect((await run("--allow-private", "--fall-after", "2")).stdout).toBe(`2 targets: 0 ok, 1 moved, 1 broken

broken  /obo/abc/b.owl  config/abc.yml:7
  ${url}/b: the server answers 404 Not Found

moved  /obo/abc/a.owl  config/abc.yml:5
  ${url}/a: it has moved for good. Use ${url}/new

Fallen: /obo/abc/b.owl has failed in several runs.
`);
  routes["/b"] = ONTOLOGY;
  expect((await run("--allow-private")).stdout).toContain("Revived: /obo/abc/b.owl");
});

it("connects to nothing on loopback without --allow-private", async () => {
  const host = await startHost({ "*": ONTOLOGY });
  const { stdout } = await repository({ "/a.owl": host.url }).run("--format", "json");
  expect(JSON.parse(stdout)).toMatchObject({ suspect: false, targets: [{ state: "unknown", status: null }] });
  expect(host.connections).toBe(0);
});

it("loses no history when it is killed, and leaves nothing in the way of the next run", async () => {
  const { url, routes } = await startHost({ "*": ONTOLOGY });
  const { dir, state, begin, run } = repository({ "/a.owl": `${url}/a` });
  await run("--allow-private");
  const before = readFileSync(state, "utf8");
  const doomed = begin("--allow-private");
  routes["*"] = () => doomed.child.kill("SIGKILL");
  await doomed.done;
  expect(readFileSync(state, "utf8")).toBe(before);
  routes["*"] = answer(404);
  await run("--allow-private");
  expect(JSON.parse(readFileSync(state, "utf8")).targets[0].marks).toBe("ob");
  expect(readdirSync(join(dir, "history"))).toEqual(["state.json"]);
});

it("refuses a newer history before it asks anyone, and leaves it as it is", async () => {
  const host = await startHost();
  const { state, run } = repository({ "/a.owl": host.url }, { "history/state.json": '{"version":2}' });
  expect(await run("--allow-private")).toMatchObject({ status: 1, stderr: expect.stringContaining("Upgrade") });
  expect([readFileSync(state, "utf8"), host.connections]).toEqual(['{"version":2}', 0]);
});
