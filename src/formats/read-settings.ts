import type { Option } from "../model/directives.ts";
import { principalOf, type WrittenPrincipal } from "../model/namespace.ts";
import type { Fault, Problem } from "../model/problem.ts";
import { SETTINGS_FILE, type Settings } from "../model/settings.ts";
import { DEFAULT_STATUS, statusOf } from "../model/status.ts";
import type { Tree } from "../model/tree.ts";
import { nearest } from "../text/nearest.ts";
import { quoteValue } from "../text/quote.ts";
import { findDocumentRoot, looksHandWritten } from "./htaccess/layout.ts";
import { PRESETS } from "./presets.ts";
import { readYaml } from "./yaml/read-file.ts";
import { validate } from "./yaml/schema-faults.ts";
import { isSound, itemsOf, type YamlNode } from "./yaml/yaml-node.ts";

export interface SettingsReading {
  readonly settings: Settings;
  readonly faults: readonly Fault[];
}

/** The file, as its schema has it. */
interface WrittenSettings {
  readonly preset?: Settings["preset"];
  readonly domain?: string;
  readonly scheme?: Settings["scheme"];
  readonly root?: string;
  readonly document_root?: string;
  readonly config_folder?: string;
  readonly shared_file?: string;
  readonly naming?: {
    readonly pattern?: string;
    readonly lowercase?: boolean;
    readonly sub_paths?: boolean;
    readonly reserved?: readonly string[];
  };
  readonly products?: boolean | { readonly main?: string };
  readonly terms?: boolean | { readonly pattern?: string; readonly browsers?: Record<string, string> };
  readonly negotiation?: Settings["negotiation"];
  readonly default_home?: string;
  readonly fallbacks?: readonly { readonly regex: string; readonly replacement?: string; readonly status?: unknown }[];
  readonly admins?: readonly WrittenPrincipal[];
  readonly registry?: string;
  readonly retired?: readonly string[];
  readonly policy?: {
    readonly auto_merge?: boolean;
    readonly merge_command?: boolean;
    readonly reviewers?: readonly WrittenPrincipal[];
    readonly deploy_workflow?: string;
  };
  readonly checks?: Settings["checks"];
  readonly serve?: {
    readonly cors?: boolean;
    readonly https?: boolean;
    readonly not_found?: boolean;
    readonly options?: readonly Option[];
  };
}

const VERSION = 1;
const YAML_KEYS = ["root", "config_folder", "shared_file", "products", "terms", "default_home", "fallbacks"];

/** A key with a fault keeps the preset's value, so that the projects can still be checked. */
export function readSettings(tree: Tree): SettingsReading {
  const entry = tree.get(SETTINGS_FILE);
  if (!entry)
    return { settings: looksHandWritten(tree) ? layOver({ preset: "htaccess" }, tree) : PRESETS.obo, faults: [] };
  const { text = "", node, faults } = readYaml(SETTINGS_FILE, entry);
  if (!node || node.value === null) {
    const preset = /^preset: *["']?(plain|htaccess|w3id)\b/m.exec(text)?.[1] as Settings["preset"] | undefined;
    return { settings: layOver({ preset }, tree), faults };
  }
  const validation = validate("settings", SETTINGS_FILE, text, node);
  const fields = [...(node.fields ?? [])].filter(([, field]) => isSound(field, validation.invalid));
  const settings = layOver(Object.fromEntries(fields.map(([key, field]) => [key, field.value])), tree, node);
  // An ignored setting could be the list of admins, so even an unknown key is an error here.
  const problems = [...validation.faults, ...layoutProblems(settings, tree, node)];
  return { settings, faults: newerVersion(node) ?? problems.map((problem) => ({ ...problem, rule: "settings" })) };
}

/** With a key of the other format, or the wrong document root, a review would miss changes that the server serves. */
function layoutProblems({ handWritten, preset }: Settings, tree: Tree, node: YamlNode): Problem[] {
  const at = (key: string, message: string): Problem[] => {
    const line = node.fields?.get(key)?.line;
    return line === undefined ? [] : [{ file: SETTINGS_FILE, line, message }];
  };
  if (!handWritten) {
    return at("document_root", "`document_root` is for hand-written files. Add `preset: htaccess`, or delete it.");
  }
  const folder = `${handWritten.documentRoot}/`;
  const isMissing =
    folder !== "/" && ![...tree.keys()].some((file) => file.startsWith(folder)) && looksHandWritten(tree);
  return [
    ...YAML_KEYS.flatMap((key) => at(key, `\`${key}\` means nothing under \`preset: ${preset}\`. Delete it.`)),
    ...(isMissing ? at("document_root", `There is no folder ${quoteValue(folder)}, so nothing would be served.`) : []),
  ];
}

function newerVersion(node: YamlNode): Fault[] | undefined {
  const version = node.fields?.get("version");
  if (typeof version?.value !== "number" || version.value <= VERSION) return undefined;
  const message = `These settings have version ${version.value}, and this purl-steward reads version ${VERSION}. Upgrade purl-steward.`;
  return [{ rule: "settings", file: SETTINGS_FILE, line: version.line, message }];
}

function layOver(written: WrittenSettings, tree: Tree, node?: YamlNode): Settings {
  const preset = PRESETS[written.preset ?? "obo"];
  const terms = termsOf(written.terms, preset.terms);
  const { naming, policy } = written;
  const serve = {
    cors: written.serve?.cors ?? preset.serve.cors,
    https: written.serve?.https ?? preset.serve.https,
    notFound: written.serve?.not_found ?? preset.serve.notFound,
  };
  return {
    preset: preset.preset,
    ...(preset.handWritten && {
      handWritten: {
        documentRoot: written.document_root?.replace(/^\.(?:\/|$)|\/$/g, "") ?? findDocumentRoot(tree),
        server: {
          ...preset.handWritten.server,
          cors: serve.cors,
          https: serve.https,
          options: written.serve?.options ?? preset.handWritten.server.options,
        },
      },
    }),
    domain: written.domain?.toLowerCase() ?? preset.domain,
    scheme: written.scheme ?? preset.scheme,
    root: written.root?.replace(/\/$/, "") ?? preset.root,
    configFolder: written.config_folder ?? preset.configFolder,
    sharedFile: written.shared_file ?? preset.sharedFile,
    naming: {
      pattern: naming?.pattern ?? preset.naming.pattern,
      lowercase: naming?.lowercase ?? preset.naming.lowercase,
      subPaths: naming?.sub_paths ?? preset.naming.subPaths,
      reserved: naming?.reserved ?? preset.naming.reserved,
    },
    localTargets: preset.localTargets,
    requiredKeys: preset.requiredKeys.filter((key) => terms || key !== "term_browser"),
    products: productsOf(written.products, preset.products),
    terms,
    negotiation: written.negotiation ?? preset.negotiation,
    defaultHome:
      written.default_home === undefined
        ? undefined
        : { value: written.default_home, line: node?.fields?.get("default_home")?.line ?? 1 },
    fallbacks: (written.fallbacks ?? []).map((fallback, index) => ({
      regex: fallback.regex.trim(),
      replacement: fallback.replacement?.trim(),
      status: statusOf(fallback.status) ?? DEFAULT_STATUS,
      line: (node && itemsOf(node, "fallbacks")[index]?.line) ?? 1,
    })),
    admins: (written.admins ?? []).map(principalOf),
    registry: written.registry,
    retired: written.retired ?? [],
    policy: {
      autoMerge: policy?.auto_merge ?? preset.policy.autoMerge,
      mergeCommand: policy?.merge_command,
      reviewers: policy?.reviewers?.map(principalOf),
      secondAdmin: asksForSecondAdmin(node) || preset.policy.secondAdmin,
      deployWorkflow: policy?.deploy_workflow ?? preset.policy.deployWorkflow,
    },
    checks: { ...preset.checks, ...written.checks },
    serve,
  };
}

/** Unlike other keys, this one counts even with a fault in or beside it. Otherwise a slip would let an admin act alone. */
function asksForSecondAdmin(node: YamlNode | undefined): boolean {
  const fields = node?.fields?.get("policy")?.fields ?? [];
  return [...fields].some(([key, { value }]) => nearest(key, ["second_admin"]) && value !== false);
}

function productsOf(written: WrittenSettings["products"], preset: Settings["products"]): Settings["products"] {
  if (written === undefined) return preset;
  return written === false ? undefined : { ...preset, ...(written === true ? {} : written) };
}

function termsOf(written: WrittenSettings["terms"], preset: Settings["terms"]): Settings["terms"] {
  if (written === undefined) return preset;
  if (written === false) return undefined;
  const own = written === true ? {} : written;
  return {
    pattern: own.pattern ?? preset?.pattern ?? "{IDSPACE}_(\\d+)",
    browsers: { ...preset?.browsers, ...own.browsers },
  };
}
