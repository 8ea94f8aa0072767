import { chmodSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { tempFolder } from "../support/folders.ts";
import { cli } from "../support/programs.ts";
import { projectRoot } from "../support/system.ts";
import { NO_PROXY_ENV, projectFile, startHost } from "../support/targets.ts";

const example = join(projectRoot, "fixtures/example");
const REVIEW = ["check", `${example}/head`, "--base", `${example}/base`, "--format", "json"];

// Only a bundle has the script.
describe.skipIf(!process.env.PURL_DIST)("the code cache of check", () => {
  function machine() {
    const env = { TMPDIR: tempFolder(), NODE_DISABLE_COMPILE_CACHE: "" };
    return { env, folder: join(env.TMPDIR, `purl-steward-cache-${process.getuid()}`) };
  }

  it("is written by the first review, and a damaged one changes no result", async () => {
    const { env, folder } = machine();
    await cli(["check", "--help"], { env });
    expect(readdirSync(folder)).toEqual([]);
    const first = await cli(REVIEW, { env });
    expect(JSON.parse(first.stdout).changes).not.toEqual([]);
    expect(readdirSync(folder)).toHaveLength(1);
    expect(await cli(REVIEW, { env })).toEqual(first);
    writeFileSync(join(folder, readdirSync(folder)[0]), "not code");
    expect(await cli(REVIEW, { env })).toEqual(first);
  });

  it("is not kept in a folder that others may write to, or where it is switched off", async () => {
    const { env, folder } = machine();
    await cli(REVIEW, { env: { ...env, NODE_DISABLE_COMPILE_CACHE: "1" } });
    expect(readdirSync(env.TMPDIR)).toEqual([]);
    await cli(["check", "--help"], { env });
    chmodSync(folder, 0o777);
    expect((await cli(REVIEW, { env })).status).toBe(0);
    expect(readdirSync(folder)).toEqual([]);
  });
});

// The bundle keeps the HTTP client and the readers of these two formats in files beside the script.
it.each([
  ["Turtle", (iri) => `<${iri}.owl> <http://www.w3.org/2002/07/owl#versionIRI> <${iri}/v2/abc.owl> .`],
  [
    "RDF/XML",
    (iri) =>
      `<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#"><owl:Ontology rdf:about="${iri}.owl"><owl:versionIRI rdf:resource="${iri}/v2/abc.owl"/></owl:Ontology></rdf:RDF>`,
  ],
])("check --online reads the header of an ontology in %s", async (_, ontology) => {
  const { url } = await startHost({ "*": ontology("http://purl.obolibrary.org/obo/abc") });
  const [base, head] = ["v1", "v2"].map((version) =>
    tempFolder({ "config/abc.yml": projectFile("abc", {}, `products:\n- abc.owl: ${url}/${version}\n`) }),
  );
  const args = ["check", head, "--base", base, "--online", "--allow-private", "--format", "json"];
  const { findings } = JSON.parse((await cli(args, { env: NO_PROXY_ENV })).stdout);
  expect(findings.map(({ rule }) => rule)).toContain("version-iri");
});
