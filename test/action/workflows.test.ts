import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { tempFolder } from "../support/folders.ts";
import { projectRoot } from "../support/system.ts";

const read = (path) => readFileSync(join(projectRoot, path), "utf8");
const inFolder = (folder) => (existsSync(join(projectRoot, folder)) ? readdirSync(join(projectRoot, folder)) : []);
const WORKFLOWS = ["workflows", ".github/workflows"].flatMap((folder) =>
  inFolder(folder).flatMap((name) => (name.endsWith(".yml") ? `${folder}/${name}` : [])),
);
const action = parse(read("action.yml"));
const stepsOf = (workflow) => Object.values(workflow.jobs).flatMap(({ steps = [] }) => steps);

let github = {};
beforeAll(async () => {
  // The package imports JSON in a way that only a bundler understands.
  const outfile = join(tempFolder(), "parser.mjs");
  const contents = 'export * from "@actions/workflow-parser"; export * from "@actions/workflow-parser/actions/index";';
  await build({ stdin: { contents, resolveDir: projectRoot }, bundle: true, format: "esm", outfile });
  github = await import(pathToFileURL(outfile).href);
});

async function faultsOf(name, content) {
  const parser = name === "action.yml" ? github.parseAction : github.parseWorkflow;
  const convert = name === "action.yml" ? github.convertActionTemplate : github.convertWorkflowTemplate;
  const { context, value } = parser({ name, content }, new github.NoOperationTraceWriter());
  if (value) await convert(context, value);
  return context.errors.getErrors().map(({ message }) => message);
}

test.each(["action.yml", ...WORKFLOWS])("GitHub's parser accepts %s", async (path) => {
  expect(await faultsOf(path, read(path))).toEqual([]);
});

test.each([
  ["action.yml", "runs:", "run:"],
  ["workflows/purl-review.yml", "merge_group", "merge_groups"],
  ["workflows/purl-review.yml", "contains(", "holds("],
])("and would refuse %s with %s misspelt", async (path, right, wrong) => {
  expect(await faultsOf(path, read(path).replace(right, wrong))).not.toEqual([]);
});

test.each(WORKFLOWS)("%s gives the Action only inputs that it has", (path) => {
  const ours = stepsOf(parse(read(path))).filter(({ uses = "" }) => /^(?:purl-steward\/|\.\/?$)/.test(uses));
  expect(["purl-steward/purl-steward@v1", "./"]).toEqual(expect.arrayContaining(ours.map(({ uses }) => uses)));
  expect(Object.keys(action.inputs)).toEqual(
    expect.arrayContaining(ours.flatMap((step) => Object.keys(step.with ?? {}))),
  );
});

test("action.yml runs the bundle on Node 24, and declares every input and output that the code names", () => {
  expect(action.runs).toEqual({ using: "node24", main: "dist/action.js" });
  const source = readdirSync(join(projectRoot, "src/action")).map((name) => read(`src/action/${name}`));
  const named = (call) => [...source.join().matchAll(call)].map(([, name]) => name);
  expect(Object.keys(action.inputs)).toEqual(expect.arrayContaining(named(/Input\("([\w-]+)"/g)));
  expect(Object.keys(action.outputs)).toEqual(expect.arrayContaining(named(/setOutput\("([\w-]+)"/g)));
});

describe.each(["workflows/purl-review.yml", "workflows/purl-review-target.yml"])(
  "%s, whose token can write",
  (path) => {
    const workflow = parse(read(path));
    const trigger = parse(read("workflows/purl-review-trigger.yml"));

    test("runs nothing but the Action: no checkout, no script and no artifact", () => {
      expect(stepsOf(workflow)).toEqual([{ uses: "purl-steward/purl-steward@v1" }]);
    });

    test("follows the trigger, which has no permissions", () => {
      expect([workflow.on.workflow_run.workflows, trigger.permissions]).toEqual([[trigger.name], {}]);
    });
  },
);
