import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { tempFolder, writeFiles } from "./support/folders.ts";
import { projectRoot } from "./support/system.ts";

const user = tempFolder({ "package.json": '{ "type": "module" }' });
const installed = join(user, "node_modules/purl-steward");
const example = join(projectRoot, "fixtures/example");
const run = (program, args, cwd = user) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });
const steward = (...args) => run(join(user, "node_modules/.bin/purl-steward"), args);

beforeAll(() => {
  const source = tempFolder();
  for (const name of readdirSync(projectRoot).filter((name) => !["node_modules", ".git", "dist"].includes(name))) {
    cpSync(join(projectRoot, name), join(source, name), { recursive: true });
  }
  cpSync(process.env.PURL_DIST ?? join(projectRoot, "dist"), join(source, "dist"), { recursive: true });
  const tarball = run("npm", ["pack", "--silent"], source).trim();
  run("npm", ["install", "--offline", "--no-audit", join(source, tarball)]);
});

describe("the package, installed in an empty folder", () => {
  it("holds only what it needs, and brings no other package", () => {
    expect(readdirSync(installed).sort()).toEqual([
      "LICENSE",
      "README.md",
      "ansible",
      "dist",
      "package.json",
      "schema",
      "workflows",
    ]);
    expect(readdirSync(join(user, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["purl-steward"]);
    expect(readFileSync(join(installed, "dist/THIRD-PARTY-LICENSES.txt"), "utf8")).toMatch(/^probot \d/m);
  });

  it("starts a repository, reviews it and builds its site", () => {
    steward("init", "purls");
    expect(JSON.parse(steward("check", "purls", "--format", "json")).verdict).toBe("ready");
    steward("site", "purls", "--out", "site");
    expect(readdirSync(join(user, "site"))).toEqual(expect.arrayContaining(["index.html", "catalog.ttl"]));
  });

  it("exports the library, with types that stand alone", () => {
    const program = `import { folderTree, resolverOf, reviewChange } from "purl-steward";
const [base, head] = [folderTree(${JSON.stringify(`${example}/base`)}), folderTree(${JSON.stringify(`${example}/head`)})];
console.log(reviewChange({ base, head }).verdict, resolverOf(head)({ path: "/obo/abc.owl" }).line);
`;
    const misuse = "// @ts-expect-error: a tree is needed\nreviewChange({ head: 1 });\n";
    writeFiles(user, { "use.js": program, "use.ts": program + misuse });
    expect(run(process.execPath, ["use.js"])).toBe("needs-approval 6\n");
    expect(
      run(join(projectRoot, "node_modules/.bin/tsc"), ["--noEmit", "--strict", "--module", "nodenext", "use.ts"]),
    ).toBe("");
  });
});
