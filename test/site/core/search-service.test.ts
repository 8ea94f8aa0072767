import { describe, expect, it } from "vitest";
import { readRegistry } from "../../../src/formats/registry.ts";
import { treeOf } from "../../../src/model/tree.ts";
import { SearchService } from "../../../src/site/core/search-service.ts";
import { EXAMPLE, PLAIN, REGISTRY, SOIL } from "../example.ts";

const search = (query, files = EXAMPLE) =>
  new SearchService({ tree: treeOf(files), registry: readRegistry(REGISTRY) }).lookUp(query);

describe("SearchService", () => {
  it.each([
    "SOIL_0000123",
    " soil:0000123 ",
    "/obo/SOIL_0000123",
    "obo/SOIL_0000123",
    "purl.example.org/obo/SOIL_0000123",
    "<https://purl.example.org/obo/SOIL_0000123#x>",
  ])("reads %j as the term, and names the line that decides", (query) => {
    expect(search(query).route.hops).toMatchObject([
      {
        status: 303,
        location: "https://terms.example.org/soil/SOIL_0000123",
        place: { file: "config/soil.yml", line: 13, lines: ["term_browser: terms"] },
      },
    ]);
  });

  it("does not mend the spelling of a whole PURL, since the server would not", () => {
    expect(search("http://purl.example.org/obo/soil_0000123").route.hops).toMatchObject([{ status: 404 }]);
  });

  it("shows every hop of a chain, and tells a loop", () => {
    expect(search("soil/latest.owl").route.hops.map(({ place }) => place.role)).toEqual(["entry", "product"]);
    const looping = { ...EXAMPLE, "config/soil.yml": SOIL.replace("obo/soil.owl", "obo/soil/latest.owl") };
    expect(search("soil/latest.owl", looping).route.endless).toBe(true);
  });

  it("shows what other clients get from a negotiated PURL", () => {
    const { variants } = search("/Vocab/", PLAIN).route;
    expect(variants[0]).toMatchObject({
      client: { accept: "text/turtle" },
      hop: { location: "https://vocab.example.org/vocab.ttl" },
    });
  });

  it("shows what each real client gets, where they differ", () => {
    const { clients } = search("/Vocab/", PLAIN).route;
    expect(clients).toHaveLength(7);
    expect(clients.find(({ label }) => label === "Jena")).toMatchObject({
      location: "https://vocab.example.org/vocab.ttl",
      isUnreadable: false,
    });
    expect(clients.find(({ label }) => label === "Protégé").isUnreadable).toBe(true);
    expect(search("soil/latest.owl").route.clients).toEqual([]);
  });

  it("finds projects by name, title or domain, the closest name first", () => {
    expect(search("coral ontology").projects.map(({ id }) => id)).toEqual(["reef"]);
    expect(search("t").projects[0].id).toBe("tide");
    expect(search("anatomy")).toMatchObject({ route: undefined, projects: [{ id: "moss" }, { id: "pollen" }] });
  });

  it("finds the PURLs of a target, with or without its scheme", () => {
    for (const scheme of ["https://", ""]) {
      const { referrers } = search(`${scheme}files.example.org/soil/v2025-03-01/soil.owl`);
      expect(referrers.map(({ purl }) => new URL(purl).pathname).sort()).toEqual([
        "/obo/soil.owl",
        "/obo/soil/latest.owl",
        "/obo/soil/releases/2025-03-01/soil.owl",
      ]);
    }
  });

  it("falls back on targets that mention the text", () => {
    expect(search("http://code.example.org/soil")).toMatchObject({
      referrers: [],
      mentions: [{ target: "https://code.example.org/soil/issues" }],
    });
  });
});
