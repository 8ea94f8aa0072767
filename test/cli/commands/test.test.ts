import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { XMLParser } from "fast-xml-parser";
import { describe, expect, it } from "vitest";
import { startHttpd } from "../../../src/apache/httpd.ts";
import { kept } from "../../support/apache.ts";
import { tempFolder } from "../../support/folders.ts";
import { cli } from "../../support/programs.ts";
import { corpus, lacks, projectRoot } from "../../support/system.ts";

const files = {
  "purl-steward.yml": "preset: plain\n",
  "config/abc.yml": `idspace: abc
entries:
- prefix: /
  replacement: https://example.org/
  tests:
  - from: /a
    to: https://example.org/?b=<1>&c
`,
};
const FAULT = "answered 302 https://example.org/a, not 302 https://example.org/?b=<1>&c";

describe.skipIf(lacks("apache2"))("test", () => {
  it.skipIf(lacks("corpus"))("passes all of OBO's tests", async () => {
    expect(await cli(["test", join(corpus, "repo")])).toMatchObject({ status: 0, stdout: "2599 passed, 0 failed\n" });
  });

  it.each([
    ["vocabulary", "htaccess"],
    ["identifier-resolver", "vhost"],
  ])("passes the %s example, in which check finds nothing", async (name, target) => {
    const repo = join(projectRoot, "fixtures", name);
    const [tested, checked] = await Promise.all([
      cli(["test", repo, "--target", target]),
      cli(["check", repo, "--format", "json"]),
    ]);
    expect(tested).toMatchObject({ status: 0, stdout: expect.stringMatching(/^[1-9]\d* passed, 0 failed\n$/) });
    expect(JSON.parse(checked.stdout).findings).toEqual([]);
  });

  it("names the line of a failing test, in text, TSV and JUnit", async () => {
    const repo = tempFolder(files);
    const { status, stdout } = await cli(["test", "--tsv", "out/r.tsv", "--junit", "out/r.xml"], { cwd: repo });
    expect([status, stdout]).toEqual([1, `config/abc.yml:6 /abc/a ${FAULT}\n1 passed, 1 failed\n`]);

    const [head, , row] = readFileSync(join(repo, "out/r.tsv"), "utf8")
      .split("\n")
      .map((line) => line.split("\t"));
    expect(Object.fromEntries(head.map((name, index) => [name, row[index]]))).toMatchObject({
      result: "fail",
      line: "6",
      path: "/abc/a",
      expected_location: "https://example.org/?b=<1>&c",
      location: "https://example.org/a",
    });

    const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" });
    expect(parser.parse(readFileSync(join(repo, "out/r.xml"), "utf8"), true).testsuites).toMatchObject({
      tests: "2",
      failures: "1",
      testsuite: { name: "config/abc.yml", testcase: [{ name: "/abc/" }, { line: "6", failure: { message: FAULT } }] },
    });
  });

  it("asks the server that --url names", async () => {
    const { url } = await kept(startHttpd({ directives: "RedirectMatch gone ^" }));
    const { status, stdout } = await cli(["test", tempFolder(files), "--url", `${url}/`]);
    expect([status, stdout]).toEqual([1, expect.stringContaining("/abc/ answered 410, not 302")]);
  });

  it("cannot run against a server that does not answer", async () => {
    const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
    await once(server, "listening");
    const result = await cli(["test", tempFolder(files), "--url", `http://127.0.0.1:${server.address().port}`]);
    server.close();
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("did not answer") });
  });
});
