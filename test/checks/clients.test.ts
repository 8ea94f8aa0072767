import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { surveyOf } from "../../src/checks/clients/survey.ts";
import { PANEL } from "../../src/model/clients.ts";
import { resolve } from "../../src/model/resolve.ts";
import { SETTINGS_FILE } from "../../src/model/settings.ts";
import { EXAMPLE_PROJECT } from "../../src/scaffold/example-project.ts";
import { serviceOf } from "../support/reviewing.ts";
import { projectRoot } from "../support/system.ts";
import { alarms, entry, expectFix, expectOne, FILE, fixed, found, PLAIN, plainWith } from "./findings.ts";

const SITE = "https://example.org/abc";

function choice(accept, file) {
  return `  - accept: ${accept}\n    replacement: ${SITE}${file}\n`;
}

/** The entry opens on line 3, and its first choice on line 5. */
function negotiated(choices, fallback, more = "") {
  const last = fallback === undefined ? "" : `  replacement: ${SITE}${fallback}\n`;
  return plainWith(`- exact: /onto\n  negotiate:\n${choices.join("")}${last}${more}`);
}

const PAGE = choice("[text/html, application/xhtml+xml]", ".html");
const TURTLE = choice("text/turtle", ".ttl");
const RDF = choice("application/rdf+xml", ".rdf");
const JSON_LD = choice("application/ld+json", ".jsonld");

const HTACCESS = "abc/.htaccess";

function handWritten(...blocks) {
  return {
    "purl-steward.yml": "preset: htaccess\ndomain: purl.example.org\n",
    [HTACCESS]: `RewriteEngine on\n\n${blocks.join("\n")}`,
  };
}

function rewrite(types, file, pattern = "^onto$") {
  const conditions = types.map(
    (type, at) => `RewriteCond %{HTTP_ACCEPT} ${type}${at < types.length - 1 ? " [OR]" : ""}\n`,
  );
  return `${conditions.join("")}RewriteRule ${pattern} ${SITE}${file} [R=303,L]\n`;
}

/** Applies a check's fixes to the hand-written file, and gives the text and the file that each client then gets. */
function afterFix(rule, files) {
  const text = fixed(files[HTACCESS], found(rule, files));
  const { routing } = serviceOf({ ...files, [HTACCESS]: text });
  const targetOf = (headers) => resolve(routing, { path: "/abc/onto", ...headers }).location?.slice(SITE.length);
  return { text, ...Object.fromEntries(PANEL.map(({ name, headers }) => [name, targetOf(headers)])) };
}

describe("client-gets-page", () => {
  it.each([".html", "/", "#"])("warns where OWL tools fall through to a default page at %s", (page) => {
    const findings = found("client-gets-page", negotiated([TURTLE], page));
    expectOne(findings, 3, "Protégé and rdflib would get a web page from `/abc/onto`");
    expect(findings[0]).toMatchObject({ severity: "warning", fix: undefined });
  });

  it("moves a page that stands before RDF, with its comment", () => {
    const files = negotiated([`  # For people.\n${PAGE}`, TURTLE, RDF], ".rdf");
    expectOne(found("client-gets-page", files), 6, "rdflib and Raptor would get a web page");
    expectFix("client-gets-page", files, `${TURTLE}${RDF}  # For people.\n${PAGE}  replacement`);
  });

  it("reorders an entry that has no default", () => {
    expectFix("client-gets-page", negotiated([PAGE, RDF]), RDF + PAGE);
  });

  it("understands weights, under which the order decides for a client that takes anything else alike", () => {
    const weighted = (files) => ({ ...files, [SETTINGS_FILE]: `${files[SETTINGS_FILE]}negotiation: weighted\n` });
    const page = choice("text/html", ".html");
    expect(found("client-gets-page", weighted(negotiated([PAGE, RDF], ".html")))).toEqual([]);
    expectOne(found("client-gets-page", weighted(negotiated([page, TURTLE]))), 5, "Protégé and rdflib");
    expectFix("client-gets-page", weighted(negotiated([page, TURTLE])), TURTLE + page);
  });

  it("offers no fix that would make a test fail", () => {
    const test = `  tests:\n  - from: /onto\n    accept: text/html, text/turtle\n    to: ${SITE}.html\n`;
    expect(found("client-gets-page", negotiated([PAGE, TURTLE, RDF], ".rdf", test))).toMatchObject([
      { fix: undefined },
    ]);
  });

  it("follows a target that is another PURL of the service", () => {
    const files = negotiated(
      [TURTLE],
      undefined,
      `  replacement: /abc/docs\n${entry("exact", "/docs", `${SITE}.html`)}`,
    );
    expectOne(found("client-gets-page", files), 3, `\`${SITE}.html\``);
  });

  it("asks another path where an earlier entry answers the first", () => {
    const prefix = `- prefix: /\n  negotiate:\n${choice("text/turtle", "/all.ttl#")}  replacement: ${SITE}/index.html#\n`;
    expectOne(found("client-gets-page", plainWith(entry("exact", "/example", `${SITE}/`), prefix)), 5, "Protégé");
  });

  it("counts a change as new only where it harms a more used client", () => {
    const [old, worse] = [negotiated([choice("text/html", ".html"), RDF], ".rdf"), negotiated([PAGE, RDF], ".rdf")];
    const edited = { ...old, [FILE]: old[FILE].replace(".html", "/new.html") };
    expect(found("client-gets-page", edited, old)).toMatchObject([{ introduced: false }]);
    expect(found("client-gets-page", worse, old)).toMatchObject([{ introduced: true }]);
  });

  it.each([
    ["RDF comes first", negotiated([TURTLE, RDF, JSON_LD], ".html")],
    ["there is no RDF", negotiated([choice("application/pdf", ".pdf")], ".html")],
    ["the target negotiates for itself", negotiated([choice("[text/html, application/rdf+xml]", "/x"), TURTLE], "/x")],
    ["the default may negotiate for itself", negotiated([TURTLE], "/x")],
  ])("is silent where %s", (_, files) => {
    expect(found("client-gets-page", files)).toEqual([]);
  });

  it("reorders the rules of a hand-written file", () => {
    const [page, rdf] = [`# People\n${rewrite(["html"], ".html")}`, rewrite(["rdf\\+xml"], ".rdf")];
    const other = rewrite([], "/other", "^other$");
    const files = handWritten(page, other, rdf);
    expectOne(found("client-gets-page", files), 5, "rdflib and Raptor would get a web page");
    expect(afterFix("client-gets-page", files)).toMatchObject({
      text: handWritten(other, rdf, page)[HTACCESS],
      browser: ".html",
      rdflib: ".rdf",
      raptor: ".rdf",
    });
  });

  it("adds a condition where RDF is the default, and so cannot come first", () => {
    const files = handWritten(rewrite(["html"], ".html"), rewrite([], ".ttl"));
    expect(afterFix("client-gets-page", files)).toMatchObject({ browser: ".html", rdflib: ".ttl", raptor: ".ttl" });
  });

  it("reports the order of SetEnvIf lines once, however many rules it misleads", () => {
    const files = handWritten(
      "SetEnvIf Accept rdf\\+xml EXT=rdf\nSetEnvIf Accept html EXT=html",
      ...["a", "b"].map((name) => `RewriteRule ^${name}$ https://example.org/${name}.%{ENV:EXT} [R=303,L]`),
    );
    expect(found("client-gets-page", files)).toHaveLength(1);
  });

  it("reorders SetEnvIf lines, of which the last wins", () => {
    const files = handWritten(
      "SetEnvIf Accept rdf\\+xml EXT=rdf\nSetEnvIf Accept html EXT=html",
      rewrite([], ".%{ENV:EXT}"),
    );
    expect(afterFix("client-gets-page", files)).toMatchObject({ browser: ".html", rdflib: ".rdf", raptor: ".rdf" });
  });
});

describe("browser-gets-rdf", () => {
  it("takes application/xml out of the choice, since a page that came first would go to rdflib", () => {
    const files = negotiated([choice("[application/rdf+xml, application/xml]", ".rdf"), PAGE], ".rdf");
    expectOne(found("browser-gets-rdf", files), 5, "A browser would get RDF/XML from `/abc/onto`");
    expectFix("browser-gets-rdf", files, choice("[application/rdf+xml]", ".rdf"));
  });

  it("moves the choice where that harms nobody", () => {
    const xml = choice("application/xml", ".owl");
    expectFix("browser-gets-rdf", negotiated([RDF, xml, PAGE], ".rdf"), RDF + PAGE + xml);
  });

  it("puts a hand-written page first, and keeps RDF clients from it", () => {
    const files = handWritten(rewrite(["rdf\\+xml", "\\*/\\*"], ".rdf"), rewrite(["text/html"], ".html"));
    expect(afterFix("browser-gets-rdf", files)).toMatchObject({ browser: ".html", raptor: ".rdf", curl: ".rdf" });
  });

  it("is silent where there is no page", () => {
    expect(found("browser-gets-rdf", negotiated([TURTLE], ".rdf"))).toEqual([]);
  });
});

describe("format-not-offered", () => {
  it("only notes a syntax that is missing", () => {
    const files = negotiated([TURTLE, RDF], ".html");
    expectOne(found("format-not-offered", files), 3, "jsonld.js would get a web page from `/abc/onto`");
    expect(alarms(files)).toEqual([]);
  });

  it("notes a refusal", () => {
    expectOne(found("format-not-offered", negotiated([RDF, PAGE])), 3, "jsonld.js would be refused with 406");
  });

  it("notes a client that matches no rule", () => {
    const files = handWritten(rewrite(["turtle"], ".ttl"), rewrite(["text/html"], ".html"));
    expectOne(found("format-not-offered", files), 4, "Protégé, rdflib, jsonld.js and curl would be refused with 404");
  });

  it.each([
    ["Raptor would get a web page", [rewrite(["text/html"], ".html"), rewrite([], ".ttl")]],
    ["Protégé, rdflib and Raptor would get a web page", [rewrite(["ld\\+json"], ".jsonld"), rewrite([], ".html")]],
  ])("only notes, of the usual hand-written rules, that %s", (words, blocks) => {
    const files = handWritten(...blocks);
    expect(found("client-gets-page", files)).toEqual([]);
    expect(found("format-not-offered", files)[0].message).toContain(words);
  });

  it("is silent where every client is served", () => {
    expect(found("format-not-offered", negotiated([TURTLE, RDF, JSON_LD], ".html"))).toEqual([]);
  });
});

describe("newer-status", () => {
  it("notes an ontology behind 307 or 308, in either format, and no page", () => {
    const files = (file) => plainWith(entry("exact", `/core${file}`, SITE + file, "  status: 308\n"));
    expect(found("newer-status", files(".owl"))).toMatchObject([{ severity: "notice", line: 4 }]);
    expect(found("newer-status", files(".html"))).toEqual([]);
    expectOne(found("newer-status", handWritten(`RewriteRule ^$ ${SITE}.ttl [R=307,L]\n`)), 3, "status 307");
  });
});

describe("the examples for newcomers", () => {
  const guide = readFileSync(`${projectRoot}/docs/guides/new-community.md`, "utf8");
  const soil = /<<'END'\n(.*?)^END$/ms.exec(guide)[1];

  it.each([
    ["example", "/vocabulary", EXAMPLE_PROJECT],
    ["soil", "/terms", soil],
  ])("%s gives every client what it reads, and its bare name leads somewhere", (id, path, text) => {
    for (const more of ["", "negotiation: weighted\n"]) {
      const files = { [SETTINGS_FILE]: PLAIN[SETTINGS_FILE] + more, [`config/${id}.yml`]: text };
      const { routing } = serviceOf(files);
      const { visits } = surveyOf(routing, `/${id}${path}`);
      expect(visits.filter(({ client, syntax }) => !client.reads.includes(syntax))).toEqual([]);
      expect(resolve(routing, { path: `/${id}` }).status).toBe(302);
      expect(alarms(files)).toEqual([]);
    }
  });
});
