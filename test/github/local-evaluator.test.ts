import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { loadService } from "../../src/formats/load-service.ts";
import { readProject } from "../../src/formats/yaml/read-project.ts";
import { LocalEvaluator } from "../../src/github/local-evaluator.ts";
import { reviewPull } from "../../src/github/review-pull.ts";
import { changedPaths, treeOf } from "../../src/model/tree.ts";
import { changedTargets } from "../../src/monitor/changed-targets.ts";
import { readReached } from "../../src/review/reach.ts";
import { BASE, checkOf } from "../support/fake-github/scenarios.ts";
import { stage } from "../support/fake-github/stage.ts";
import { bystanders, changes } from "../support/random-changes.ts";
import { NO_PROXY_ENV, ONTOLOGY, redirect, startHost } from "../support/targets.ts";

vi.mock("../../src/formats/yaml/read-project.ts", { spy: true });
vi.mock("../../src/review/reach.ts", { spy: true });

const OWN = "http://purl.obolibrary.org/obo";
const OFFLINE = { online: false, allowPrivate: false };
const people = { author: { login: "owner" } };
const withEntry = (target) => ({
  "config/abc.yml": `${BASE["config/abc.yml"]}- exact: /new.owl\n  replacement: ${target}\n`,
});

/** The ids of the projects that were parsed while `work` ran. */
async function parsedBy(work) {
  readProject.mockClear();
  await work();
  return readProject.mock.calls.map(([, id]) => id);
}

const readAll = ({ base, head }) => ({ base: loadService(base), head });

describe("a review on GitHub reads only what the change can reach", () => {
  test.each([
    { what: "a plain change", route: ONTOLOGY, readsAll: false, says: "/obo/abc/new.owl" },
    { what: "a command about another project", comment: "/purl resolve p00:1", readsAll: true, says: "config/p00.yml" },
    {
      what: "an ontology that imports from another project",
      route: `format-version: 1.2\nontology: abc/new\nimport: ${OWN}/p00/none.owl\n`,
      readsAll: true,
      says: "/obo/p00/none.owl",
    },
    {
      what: "a target that redirects to another project",
      route: redirect(302, `${OWN}/zed.owl`),
      readsAll: true,
      says: "410 Gone",
    },
  ])("and publishes the same as one that reads all, for $what", async ({ route, comment, readsAll, says }) => {
    for (const [name, value] of Object.entries(NO_PROXY_ENV)) vi.stubEnv(name, value);
    const host = await startHost({ "/new.owl": route ?? ONTOLOGY, "/zed.owl": redirect(410, "/"), "*": ONTOLOGY });
    const onLoopback = (files) =>
      Object.fromEntries(
        Object.entries(files).map(([path, text]) => [
          path,
          text.replace(/https?:\/\/(?!purl\.obo|127\.)[\w.]+/g, host.url),
        ]),
      );
    const others = bystanders("/obo");
    const zed = { "config/zed.yml": others["config/p00.yml"].replaceAll("p00", "zed") };
    const last = Object.fromEntries(
      ["zx", "zy"].map((id) => [`config/${id}.yml`, zed["config/zed.yml"].replaceAll("zed", id)]),
    );
    const published = async () => {
      const { repo, context } = await stage(onLoopback({ ...BASE, ...others, ...zed, ...last }));
      const pull = repo.openPull({ author: "abc-owner", files: onLoopback(withEntry(`${host.url}/new.owl`)) });
      if (comment) pull.comment("stranger", comment);
      const evaluator = new LocalEvaluator({ online: true, allowPrivate: true });
      const parsed = await parsedBy(() => reviewPull({ ...context, evaluator }, pull.number));
      const { conclusion, output } = checkOf(pull);
      const shown = [conclusion, output.summary, ...pull.comments.map(({ body }) => body)].join("\n");
      // Each stage has commit ids and a port of its own.
      return { parsed, shown: shown.replace(/\b[\da-f]{7,40}\b|:\d{4,5}\b/g, "") };
    };
    const short = await published();
    readReached.mockImplementationOnce(readAll);
    const whole = await published();
    expect(short.shown).toBe(whole.shown);
    expect(short.shown).toContain(says);
    expect([short.parsed.includes("k00"), whole.parsed.includes("k00")]).toEqual([readsAll, true]);
  });

  test("and decides and asks the same on random changes, whatever it has read before", async () => {
    const evaluator = new LocalEvaluator(OFFLINE);
    const property = fc.asyncProperty(changes, fc.boolean(), async (change, hasCommand) => {
      const trees = { base: treeOf(change.base), head: treeOf(change.head) };
      const changedFiles = changedPaths(trees.base, trees.head);
      // The monitor may have recorded any PURL under the project that changes.
      const known = change.known.map((each) => ({ ...each, project: changedFiles[0]?.slice("config/".length, -4) }));
      const facts = { ...trees, people, known, purls: hasCommand ? known.map(({ purl }) => purl) : [] };
      const short = await evaluator.decide(facts);
      readReached.mockImplementationOnce(readAll);
      expect(short).toEqual(await new LocalEvaluator(OFFLINE).decide(facts));

      const targetsOf = ({ base, head }) =>
        changedTargets({ base, head: loadService(head, base), changedFiles }, known);
      expect(targetsOf(readReached(trees, changedFiles))).toEqual(targetsOf(readAll(trees)));
    });
    await fc.assert(property, { seed: 2, numRuns: Number(process.env.PURL_RUNS ?? 20), endOnFailure: true });
  });

  test("and reuses what it has parsed, although each call brings new copies of the trees", async () => {
    const evaluator = new LocalEvaluator(OFFLINE);
    const files = { ...BASE, ...bystanders("/obo") };
    const decide = (name, purls = []) => {
      const head = treeOf({ ...files, ...withEntry(`https://example.org/${name}.owl`) });
      return parsedBy(() => evaluator.decide({ base: treeOf(files), head, people, purls }));
    };
    // Every review needs this file, since its style of YAML cannot be skimmed.
    expect(await decide("first")).toContain("def");
    expect(await decide("first")).toEqual(["abc"]);
    expect(await decide("second")).not.toContain("def");
    expect(await decide("second", ["/obo/k00.owl"])).toContain("k00");
    await decide("third");
    expect(await decide("fourth", ["/obo/k00.owl"])).not.toContain("k00");
  });
});
