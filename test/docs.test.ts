import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { marked } from "marked";
import { describe, expect, it } from "vitest";
import { programFor } from "../src/cli/program.ts";
import { reviewChange, treeOf } from "../src/index.ts";
import { projectRoot } from "./support/system.ts";

const read = (path) => readFileSync(join(projectRoot, path), "utf8");
const filesIn = (folder, names) =>
  readdirSync(join(projectRoot, folder), { recursive: true })
    .filter((name) => names.test(name))
    .map((name) => join(folder, name));

function parsePage(page) {
  const links = [];
  const anchors = [];
  marked.walkTokens(marked.lexer(read(page)), ({ type, href, text }) => {
    if ((type === "link" || type === "image") && !/^[a-z]+:/.test(href)) links.push(href);
    if (type === "heading") anchors.push(anchorOf(text));
  });
  return { links, anchors };
}

/** The id that GitHub gives a heading. */
function anchorOf(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, "")
    .replaceAll(" ", "-");
}

const PAGES = new Map(["README.md", "SECURITY.md", ...filesIn("docs", /\.md$/)].map((page) => [page, parsePage(page)]));

function leadsSomewhere(link, from) {
  const [path, anchor] = link.split("#");
  const target = path === "" ? from : join(dirname(from), path);
  if (anchor === undefined) return existsSync(join(projectRoot, target));
  return PAGES.get(target)?.anchors.includes(anchor) ?? false;
}

describe("the manual", () => {
  it("links only to files and headings that exist", () => {
    const broken = [...PAGES].flatMap(([page, { links }]) =>
      links.filter((link) => !leadsSomewhere(link, page)).map((link) => `${page}: ${link}`),
    );
    expect(broken).toEqual([]);
  });

  it("lists every page in the README", () => {
    const listed = ["README.md", ...PAGES.get("README.md").links];
    expect([...PAGES.keys()].filter((page) => !listed.includes(page))).toEqual([]);
  });

  it("has every page and heading that the code, schemas and workflows name", () => {
    const folders = ["src", "scripts", "schema", "workflows", "ansible", ".github"];
    const files = [
      "action.yml",
      "app.yml",
      ...folders.flatMap((folder) => filesIn(folder, /\.(?:tsx?|mjs|json|yml)$/)),
    ];
    const named = files.flatMap((file) => read(file).match(/(?<![\w/])docs\/[a-z/-]+\.md(?:#[\w-]+)?/g) ?? []);
    expect(named).not.toEqual([]);
    expect(named.filter((link) => !leadsSomewhere(link, "README.md"))).toEqual([]);
  });

  it("gives each command only flags that it has", async () => {
    const text = [...PAGES.keys()].map(read).join("\n");
    const uses = [...text.matchAll(/purl-steward ([a-z]+) ([^`\n]*--[^`\n]*)/g)];
    expect(uses).not.toEqual([]);
    for (const [use, name, rest] of uses) {
      const command = (await programFor([name])).commands.find((each) => each.name() === name);
      const options = [command, ...command.commands].flatMap((each) => each.options);
      const known = ["--help", ...options.map(({ long }) => long)];
      expect(known, use).toEqual(expect.arrayContaining(rest.match(/--[a-z-]+/g)));
    }
  });
});

// People copy examples, so each must pass a review once it stands in a whole file.
describe("the manual's examples", () => {
  const OBO = "idspace: ABC\nbase_url: /obo/abc\nproducts: none\n";
  const projectWith = (example) => {
    if (example.startsWith("idspace:")) return example;
    const browser = example.includes("term_browser:") ? "" : "term_browser: none\n";
    return OBO + browser + (example.startsWith("-") ? "entries:\n" : "") + example;
  };
  const examplesIn = (page) => {
    const examples = [];
    marked.walkTokens(marked.lexer(read(page)), ({ type, lang, text }) => {
      if (type === "code" && ["yaml", "apache"].includes(lang)) examples.push(`${text}\n`);
    });
    return examples;
  };

  it.each([
    ["guides/contributor.md", "config/abc.yml", projectWith],
    ["project-files.md", "config/abc.yml", projectWith],
    ["linked-data.md", "config/abc.yml", projectWith],
    ["review.md", "config/abc.yml", projectWith],
    ["settings.md", "purl-steward.yml", String],
    ["htaccess.md", "abc/.htaccess", String],
  ])("in %s get no error or warning", (page, file, textOf) => {
    const examples = examplesIn(`docs/${page}`);
    expect(examples).not.toEqual([]);
    for (const example of examples) {
      const { findings } = reviewChange({ head: treeOf({ [file]: textOf(example) }) });
      expect(findings.filter(({ severity }) => severity !== "notice")).toEqual([]);
    }
  });
});
