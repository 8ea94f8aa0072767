import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { isConfirmed, isReported } from "../../../bench/impact-claims.ts";
import { impactOf } from "../../../src/analysis/impact/impact.ts";
import { askAll } from "../../../src/apache/ask.ts";
import { startHandWritten } from "../../../src/apache/hand-written.ts";
import { requestOf } from "../../../src/deploy/requests.ts";
import { readRouting } from "../../../src/formats/htaccess/read-routing.ts";
import { W3ID_SERVER } from "../../../src/formats/htaccess/servers.ts";
import { sameAnswer } from "../../../src/model/request.ts";
import { resolve } from "../../../src/model/resolve.ts";
import { UNKNOWN_STATUS } from "../../../src/model/status.ts";
import { treeOf } from "../../../src/model/tree.ts";
import { randomRepository } from "../../support/random-htaccess.ts";
import { lacks } from "../../support/system.ts";

const SEED = Number(process.env.SEED ?? 1);
const COUNT = Number(process.env.NAMESPACES ?? 60);
const HOST = "purl.example.org";
const ROOT = { ".htaccess": "RewriteEngine on\n" };
const options = { documentRoot: "", origin: `https://${HOST}`, server: { ...W3ID_SERVER, https: false } };

/** Each changes the lines of a file at one place. `other` is a line of another random file. */
const EDITS = [
  (lines, at) => lines.toSpliced(at, 1),
  (lines, at, other) => lines.toSpliced(at, 0, other),
  (lines, at, other) => lines.toSpliced(at, 1, other),
  (lines, at) => [lines[at], ...lines.toSpliced(at, 1)],
  ...[
    [/,L\]/, "]"],
    [/\]$/, ",NE]"],
    [/\]$/, ",QSA]"],
    [/\]$/, ",NC]"],
    [/^(RewriteCond \S+ )!?/, "$1!"],
    [/^(RewriteCond \S+ \S+).*/, "$1 [OR]"],
    [/^(RewriteRule \S+ \S+)/, "$1?"],
    [/V=\w+/, "V=other"],
    [/t\.example/, "u.example"],
    [/\$ /, " "],
  ].map(([from, to]) => (lines, at) => {
    const found = [...lines.keys()].filter((index) => from.test(lines[index]));
    const index = found[at % found.length];
    return index === undefined ? lines.toSpliced(at, 1) : lines.with(index, lines[index].replace(from, to));
  }),
];

/** For each namespace: its files before and after one edit, and requests to it. */
function randomEdits() {
  const { files, requests } = randomRepository(SEED, COUNT, 40);
  const donors = randomRepository(SEED + 1, COUNT, 1).files;
  const choices = fc.sample(fc.noBias(fc.tuple(fc.nat(99), fc.nat(99), fc.nat(9))), { seed: SEED, numRuns: COUNT });
  return choices.map(([edit, place, where], index) => {
    const name = `n${index}`;
    const base = Object.fromEntries(Object.entries(files).filter(([file]) => file.startsWith(`${name}/`)));
    const file = where < 3 ? `${name}/sub/.htaccess` : `${name}/.htaccess`;
    const [lines, spare] = [base[file] ?? "", donors[`${name}/.htaccess`]].map((text) => text.trimEnd().split("\n"));
    const edited = EDITS[edit % EDITS.length](lines, place % lines.length, spare[place % spare.length]);
    const head = { ...base, [file]: `${edited.join("\n")}\n` };
    return { base, head, probes: requests.filter(({ path }) => path.split(/[/?]/)[1] === name) };
  });
}

async function answersOf(states, requests) {
  const httpd = await startHandWritten(treeOf(Object.assign({}, ROOT, ...states)), options);
  const replies = await askAll(httpd.url, requests, { host: HOST }).finally(() => httpd.stop());
  // Each server has its files in a folder of its own, which some mistakes put in a Location.
  const answerOf = ({ status, location }) => ({ status, location: location?.replaceAll(httpd.documentRoot, "/disk") });
  return new Map(requests.map((request, index) => [request, answerOf(replies[index])]));
}

const T = "https://t.example";
const rule = (pattern, target, flags = "R,L") => `RewriteRule ${pattern} ${target} [${flags}]\n`;

/** What is edited, a request whose answer that changes, and the files of the namespace `@` before or after. */
const INDIRECT_EDITS = [
  [
    "a variable that a nested file tests again",
    "/sub/a",
    (isAfter) => ({
      ".htaccess": "SetEnvIf V ^$ V=a\n",
      "sub/.htaccess": `SetEnvIf V ${isAfter ? "a" : "b"} W=1\n${rule("^", `${T}/%{ENV:W}`)}`,
    }),
  ],
  [
    "the type of one of several files that MultiViews chooses from",
    "/o",
    (isAfter) => ({
      ".htaccess": `AddType ${isAfter ? "text/plain" : "text/turtle"} .ttl\n${rule("^o.ttl$", T)}`,
      "o.ttl": "text",
      "o.rdf": "text",
    }),
  ],
  [
    "a rule for the file that MultiViews finds after an internal rewrite",
    "/x",
    (isAfter) => ({
      ".htaccess": rule("^x$", "o/b", "L") + rule("^o.ttl/b$", `${T}/${isAfter}`),
      "o.ttl": "text",
    }),
  ],
  [
    "a new file that decides a variable",
    "/README.md",
    (isAfter) => ({
      ".htaccess":
        ["!-f", "-f"]
          .map((test) => `RewriteCond %{REQUEST_FILENAME} ${test}\n${rule("(.*)", "-", `E=V:${test}$1`)}`)
          .join("") + rule("^", `${T}/%{ENV:V}`),
      "README.txt": "text",
      "README.rst": "text",
      ...(isAfter && { "README.md": "text" }),
    }),
  ],
  [
    "the page for an error that a rule with %1 causes",
    "/q/%3F",
    (isAfter) => ({
      ".htaccess": `ErrorDocument 403 /@/sub/a\nRewriteCond %{REQUEST_URI} /q/(.*)\n${rule("^q", `${T}/%1`)}`,
      "sub/.htaccess": rule("^a", `${T}/${isAfter}`),
    }),
  ],
  [
    "a tenth internal rewrite, after which Apache cannot look for an index file",
    "/aaaaaaaaab",
    (isAfter) => ({
      ".htaccess": rule(isAfter ? "^[ab](.*)" : "^(?:ab|a)(.*)", "/@/$1", "L"),
    }),
  ],
  [
    "a `Redirect` in place of the rule for an error document",
    "/missing",
    (isAfter) => ({
      ".htaccess": `ErrorDocument 404 /@/e\n${isAfter ? `Redirect /@/e ${T}\n` : rule("^e$", T)}`,
    }),
  ],
  [
    "an invalid pattern that is not modelled, in a rule that no request reaches",
    "/a",
    (isAfter) => ({
      ".htaccess": rule("^", T) + (isAfter ? rule("^(?#note)(b", T) : ""),
    }),
  ],
];

describe.skipIf(lacks("apache2"))("the impact of edits that change an answer indirectly", () => {
  const edits = INDIRECT_EDITS.map(([title, path, filesOf], index) => {
    const inNamespace = ([file, text]) => [`n${index}/${file}`, text.replaceAll("@", `n${index}`)];
    const [base, head] = [false, true].map((isAfter) =>
      Object.fromEntries(Object.entries(filesOf(isAfter)).map(inNamespace)),
    );
    return { title, base, head, request: { path: `/n${index}${path}`, accept: "text/turtle" } };
  });
  const answers = {};
  beforeAll(async () => {
    const requests = edits.map(({ request }) => request);
    for (const side of ["base", "head"])
      answers[side] = await answersOf(
        edits.map((edit) => edit[side]),
        requests,
      );
  });

  it.each(edits)("reports $title, or is unproven", ({ base, head, request }) => {
    const old = readRouting(treeOf({ ...ROOT, ...base }), options);
    const now = readRouting(treeOf({ ...ROOT, ...head }), options, old);
    const [before, after] = [answers.base.get(request), answers.head.get(request)];
    expect(after).not.toEqual(before);
    for (const [routing, answer] of [
      [old, before],
      [now, after],
    ]) {
      const { status, location } = resolve(routing, request);
      if (status !== UNKNOWN_STATUS) expect({ status, location }).toEqual(answer);
    }
    const { changes, unproven } = impactOf(old, now);
    expect(unproven.length > 0 || isReported(changes, old, now, request)).toBe(true);
  });
});

describe.skipIf(lacks("apache2"))("the impact of random edits of hand-written files", () => {
  it("has examples that Apache confirms, and where it is proven reports every request that differs", async () => {
    const edits = randomEdits().map((edit) => {
      const old = readRouting(treeOf({ ...ROOT, ...edit.base }), options);
      const now = readRouting(treeOf({ ...ROOT, ...edit.head }), options, old);
      const impact = impactOf(old, now);
      return { ...edit, ...impact, old, now, examples: impact.changes.map(requestOf) };
    });
    const requests = edits.flatMap(({ examples, probes }) => [...examples, ...probes]);
    const [before, after] = await Promise.all(
      ["base", "head"].map((side) =>
        answersOf(
          edits.map((edit) => edit[side]),
          requests,
        ),
      ),
    );

    const proven = edits.filter(({ unproven }) => unproven.length === 0);
    const differs = (request) => !sameAnswer(before.get(request), after.get(request));
    const wrong = edits.flatMap(({ base, head, changes, examples }) => {
      const index = changes.findIndex(
        (change, at) => !isConfirmed(change, before.get(examples[at]), after.get(examples[at])),
      );
      return index < 0
        ? []
        : JSON.stringify([changes[index], before.get(examples[index]), after.get(examples[index]), base, head]);
    });
    const missed = proven.flatMap(({ base, head, changes, probes, old, now }) => {
      const probe = probes.find((each) => differs(each) && !isReported(changes, old, now, each));
      return probe ? JSON.stringify([probe, before.get(probe), after.get(probe), base, head]) : [];
    });
    expect({ wrong, missed }).toEqual({ wrong: [], missed: [] });
    expect(proven.length).toBeGreaterThan(COUNT / 2);
    expect(proven.filter(({ probes }) => probes.some(differs)).length).toBeGreaterThan(COUNT / 10);
  });
});
