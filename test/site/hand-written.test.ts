import { describe, expect, it, onTestFinished, vi } from "vitest";
import { loadService } from "../../src/formats/load-service.ts";
import { Meter, UNFINISHED } from "../../src/meter.ts";
import { treeOf } from "../../src/model/tree.ts";
import { clientText } from "../../src/site/components/explanation-card.tsx";
import { DraftService } from "../../src/site/core/draft-service.ts";
import { SearchService } from "../../src/site/core/search-service.ts";
import { renderSite } from "../../src/site/render-site.tsx";
import { siteOf } from "../../src/site/site.ts";
import { parseSnapshot } from "../../src/site/snapshot.ts";
import { FOLDERS } from "./example.ts";

const files = renderSite(siteOf({ service: loadService(treeOf(FOLDERS)) }));
const snapshot = parseSnapshot(files.get("repository.json"));
const [search, drafting] = [new SearchService(snapshot), new DraftService(snapshot)];

describe("the site of a repository of .htaccess files", () => {
  it("gives each file a page of its own, whatever its folder's name", () => {
    const pages = [...files.keys()].filter((path) => path.startsWith("projects/"));
    expect(pages).toHaveLength(5);
    expect(pages.filter((path) => !/^projects\/[\w.~-]+$/.test(path))).toEqual([]);
  });

  it("does not offer a folder that answers 500 as the first page's example", () => {
    const service = loadService(treeOf({ ...FOLDERS, "ids/abc/.htaccess": "RewriteEngin On\n" }));
    expect(renderSite(siteOf({ service })).get("index.html")).toMatch(/Try<\/span><a href="index.html\?q=earth"/);
  });

  it("says which checks ran out of budget, and then calls no file sound", () => {
    const exhausted = vi.spyOn(Meter.prototype, "run").mockReturnValue(UNFINISHED);
    onTestFinished(() => exhausted.mockRestore());
    const pages = renderSite(siteOf({ service: loadService(treeOf(FOLDERS)) }));
    expect(pages.get("status.html")).toMatch(/These checks were cut short: .*dead-pattern/);
    expect([...pages.values()].join()).not.toMatch(/no open findings|no errors and no warnings/);
    expect(drafting.check(drafting.startFolder("kelp", "")).unfinished).toContain("dead-pattern");
  });

  it("explains the checks with no Markdown links left in the text", () => {
    expect(files.get("help.html")).toContain("the headers of real clients.");
    expect(files.get("help.html")).not.toMatch(/\]\((?:https?:|[\w-]+\.md)/);
  });

  it("publishes the rules and READMEs, only the names of other served files, and nothing else", () => {
    expect(snapshot.tree.get("ids/soil/README.md").bytes).toBeDefined();
    expect(snapshot.tree.get("ids/soil/draft.ttl").bytes).toBeUndefined();
    expect(snapshot.tree.has("notes.txt")).toBe(false);
  });

  it("finds PURLs by their target, through other PURLs too, and takes no stray word for a PURL", () => {
    expect(search.lookUp("https://soil.example.org/x").referrers.map(({ purl }) => purl)).toEqual([
      "https://id.example.org/soil/x",
      "https://id.example.org/earth/x",
    ]);
    expect(search.lookUp("spaced")).toMatchObject({ route: undefined, mentions: [{ place: { project: "soil/a b" } }] });
  });

  it("names the header for which a client is sent elsewhere", () => {
    const rules =
      "RewriteEngine On\nRewriteCond %{HTTP:Accept-Language} ^de\nRewriteRule ^$ https://example.org/de [R,L]\n";
    const { route } = new SearchService({ tree: treeOf({ "abc/.htaccess": rules }) }).lookUp("/abc/");
    expect(route.variants.map(({ client }) => clientText(client))).toEqual(["accept-language: de"]);
  });

  it("says which line makes a folder answer 500, and keeps the invisible cause in the editor", () => {
    expect(search.lookUp("reef/x").route.hops).toMatchObject([{ status: 500, cause: { line: 1 } }]);
    const file = "ids/reef/.htaccess";
    expect(drafting.check({ file, text: drafting.open(file).original }).findings).toContainEqual(
      expect.objectContaining({ rule: "htaccess-syntax", introduced: false }),
    );
  });

  it("opens only .htaccess files, and starts a folder with a file that has no error or warning", () => {
    expect(["ids/soil/README.md", "other/.htaccess"].map((file) => drafting.open(file))).toEqual([
      undefined,
      undefined,
    ]);
    expect(drafting.startFolder("../up", "").refusal).toContain("cannot name a folder");
    expect(
      drafting.check(drafting.startFolder("kelp", "")).findings.filter(({ severity }) => severity !== "notice"),
    ).toEqual([]);
  });
});
