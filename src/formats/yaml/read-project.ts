import { LIMITS } from "../../limits.ts";
import { principalOf, type WrittenPrincipal } from "../../model/namespace.ts";
import type { Fault, Located } from "../../model/problem.ts";
import { SETTINGS_FILE, type Settings } from "../../model/settings.ts";
import type { TreeEntry } from "../../model/tree.ts";
import { quoteValue } from "../../text/quote.ts";
import { baseOf } from "./layout.ts";
import type { Product, Project } from "./project.ts";
import { type EntryReader, readEntry, readTests } from "./read-entry.ts";
import { readYaml } from "./read-file.ts";
import { waiversIn } from "./read-waivers.ts";
import { hasMisspelt, validate } from "./schema-faults.ts";
import { CUSTOM_BROWSER, NONE } from "./terms.ts";
import { isSound, itemsOf, textOf, type YamlNode } from "./yaml-node.ts";

export interface ProjectReading {
  /** Absent where the file is not a YAML map. */
  readonly project?: Project;
  readonly faults: readonly Fault[];
}

export function readProject(settings: Settings, id: string, file: string, entry: TreeEntry): ProjectReading {
  const { text = "", node, faults: unreadable } = readYaml(file, entry);
  if (!node) return { faults: unreadable };
  const { faults: invalidValues, invalid, garbled } = validate("project", file, text, node);
  if (!node.fields || garbled) return { faults: invalidValues };

  const excess = itemsOf(node, "entries").filter((item) => item.fields?.has("regex"))[LIMITS.regexes];
  if (excess) {
    const message = `The file has more than ${LIMITS.regexes} regex entries, so it is not read. Use exact and prefix entries.`;
    return { faults: [{ rule: "limit", file, line: excess.line, message }] };
  }

  const faults = [...invalidValues];
  const reader: EntryReader = {
    isSound: (part, except) => isSound(part, invalid, except),
    report: (line, message) => faults.push({ rule: "schema", file, line, message }),
  };
  const field = (key: string): YamlNode | undefined => {
    const found = node.fields?.get(key);
    return found && reader.isSound(found) ? found : undefined;
  };
  const items = (key: string): YamlNode[] => itemsOf(node, key).filter((item) => reader.isSound(item));

  const shared = id === settings.sharedFile;
  reportKeys(settings, node, reader);
  const caseSensitive = field("case_sensitive")?.value === true;
  const project: Project = {
    file,
    id,
    shared,
    base: baseOf(settings, id),
    text,
    idspace: textOf(field("idspace")) ?? { value: id, line: node.line, column: node.column },
    baseUrl: textOf(field("base_url")),
    baseRedirect: textOf(field("base_redirect")),
    trailingSlash: flagOf(field("trailing_slash")),
    caseSensitive,
    cors: flagOf(field("cors")),
    owners: items("owners").map(({ value, line, column }) => ({
      value: principalOf(value as WrittenPrincipal),
      line,
      column,
    })),
    products: settings.products ? items("products").flatMap((item) => productOf(item) ?? []) : [],
    declaresNoProducts: field("products")?.value === NONE,
    ...termKeys(settings, field),
    exampleTerms: settings.terms ? items("example_terms").flatMap((item) => textOf(item) ?? []) : [],
    entries: itemsOf(node, "entries").flatMap((item) =>
      invalid.has(item) ? [] : (readEntry(item, caseSensitive, reader) ?? []),
    ),
    tests: readTests(node, reader),
    waivers: waiversIn(text),
  };
  reportUnusedTermKeys(settings, project, node, reader);
  return { project, faults };
}

function termKeys(
  { terms }: Settings,
  field: (key: string) => YamlNode | undefined,
): Pick<Project, "termBrowser" | "termUrl" | "termPattern" | "declaresNoTerms"> {
  if (!terms) return { declaresNoTerms: true };
  const termUrl = textOf(field("term_url"));
  const termBrowser = textOf(field("term_browser")) ?? (termUrl && { ...termUrl, value: CUSTOM_BROWSER });
  // Settings that are older than this meaning of `none` may have given a browser that name.
  const declaresNoTerms = termBrowser?.value === NONE && !Object.hasOwn(terms.browsers, NONE);
  return { termBrowser, termUrl, termPattern: textOf(field("term_pattern")), declaresNoTerms };
}

/** The keys that the settings require or rule out, which one schema for all communities cannot know. */
function reportKeys(settings: Settings, node: YamlNode, reader: EntryReader): void {
  for (const key of settings.requiredKeys) {
    if (node.fields?.has(key) || hasMisspelt(node, key)) continue;
    if (key === "term_browser" && node.fields?.has("term_url")) continue;
    const example = key === "term_browser" ? Object.keys(settings.terms?.browsers ?? {})[0] : `${settings.root}/<id>`;
    reader.report(
      node.line,
      `The file has no ${quoteValue(key)}, which every project needs. Add a line such as ${quoteValue(`${key}: ${example}`)}.`,
    );
  }
  const absent = [
    ...(settings.products ? [] : ["products"]),
    ...(settings.terms ? [] : ["term_browser", "term_url", "term_pattern", "example_terms"]),
  ];
  for (const key of absent) {
    const field = node.fields?.get(key);
    if (!field?.value || field.value === NONE) continue;
    reader.report(
      field.key?.line ?? field.line,
      `${quoteValue(key)} would be ignored, since ${quoteValue(SETTINGS_FILE)} does not switch it on. Write an entry instead.`,
    );
  }
}

/** The keys on terms that the file's `term_browser` would leave without effect. */
function reportUnusedTermKeys(settings: Settings, project: Project, node: YamlNode, reader: EntryReader): void {
  const { termBrowser, termUrl, termPattern, exampleTerms } = project;
  const report = (key: string, value: Located<string> | undefined, reason: string): void => {
    if (value) reader.report(value.line, `${quoteValue(key)} would be ignored, since ${reason}`);
  };
  if (!settings.terms) return;
  if (project.shared) {
    const reason = "the shared file has no terms of its own. Write a `regex` entry instead.";
    report("term_url", termUrl, reason);
    report("term_pattern", termPattern, reason);
  } else if (project.declaresNoTerms) {
    const reason = "`term_browser: none` says that there are no terms. Remove it, or choose a term browser.";
    report("term_url", termUrl, reason);
    report("term_pattern", termPattern, reason);
    report("example_terms", exampleTerms[0], reason);
  } else if (termBrowser && termBrowser.value !== CUSTOM_BROWSER) {
    report("term_url", termUrl, `terms go to ${quoteValue(termBrowser.value)}. Write \`term_browser: custom\`.`);
  } else if (!node.fields?.has("term_url") && (termBrowser || !node.fields?.has("term_browser"))) {
    report("term_pattern", termPattern, "nothing says where the terms go. Add `term_url`, or name a `term_browser`.");
  }
}

function flagOf(node: YamlNode | undefined): Located<boolean> | undefined {
  return node && { value: node.value === true, line: node.line, column: node.column };
}

function productOf(node: YamlNode): Product | undefined {
  for (const [name, field] of node.fields ?? []) {
    const target = textOf(field);
    if (target) return { name: { value: name, line: node.line, column: node.column }, target };
  }
  return undefined;
}
