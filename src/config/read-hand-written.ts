import { code, type Fault } from "./problem.ts";
import { readText } from "./read-file.ts";
import type { HandWrittenRule } from "./repository.ts";
import { FALLBACK_FILE } from "./settings.ts";
import { ALIAS_STATUSES, DEFAULT_STATUS, isRedirect, statusName } from "./status.ts";
import type { Tree } from "./tree.ts";

export interface HandWrittenReading {
  readonly rules: readonly HandWrittenRule[];
  readonly faults: readonly Fault[];
}

/** Reads `www/.htaccess`. A directive that the model does not know is a fault: it could change any answer. */
export function readHandWritten(tree: Tree): HandWrittenReading {
  const entry = tree.get(FALLBACK_FILE);
  if (!entry) return { rules: [], faults: [] };
  const { text = "", faults: unreadable } = readText(FALLBACK_FILE, entry);
  const rules: HandWrittenRule[] = [];
  const faults = [...unreadable];
  for (const { line, directive } of directivesOf(text)) {
    const rule = ruleOf(directive, line);
    if (typeof rule === "string") faults.push({ rule: "fallback-directive", file: FALLBACK_FILE, line, message: rule });
    else rules.push(rule);
  }
  return { rules, faults };
}

/** The directives of an Apache file, with continued lines joined and comments left out. */
function* directivesOf(text: string): Iterable<{ line: number; directive: string }> {
  const lines = text.split("\n");
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    const parts = [lines[index] ?? ""];
    while (lines[index]?.endsWith("\\") && index + 1 < lines.length) parts.push(lines[++index] ?? "");
    const directive = parts
      .map((part, at) => (at < parts.length - 1 ? part.slice(0, -1) : part))
      .join("")
      .trim();
    if (directive !== "" && !directive.startsWith("#")) yield { line, directive };
  }
}

/** Splits a directive as Apache's core does: a backslash escapes only itself and the enclosing quote. */
export function wordsOf(directive: string): string[] {
  const words = directive.matchAll(/"((?:\\.|[^"\\])*)"?|'((?:\\.|[^'\\])*)'?|([^ \t]+)/g);
  return Array.from(
    words,
    ([, double, single, bare]) =>
      double?.replace(/\\([\\"])/g, "$1") ??
      single?.replace(/\\([\\'])/g, "$1") ??
      bare?.replaceAll("\\\\", "\\") ??
      "",
  );
}

/** The rule, or why there is none. */
function ruleOf(directive: string, line: number): HandWrittenRule | string {
  const [name = "", ...words] = wordsOf(directive);
  const matches = name.toLowerCase() === "redirectmatch";
  if (!matches && name.toLowerCase() !== "redirect") {
    return `The effect of ${code(name)} on PURLs cannot be proven. Only \`RedirectMatch\` and \`Redirect\` may stand here; put other directives in the server's configuration.`;
  }
  const first = words[0]?.toLowerCase() ?? "";
  const given = ALIAS_STATUSES.get(first) ?? (/^\d+$/.test(first) ? Number(first) : undefined);
  const status = given ?? DEFAULT_STATUS;
  const [source, replacement, ...rest] = given === undefined ? words : words.slice(1);
  const wellFormed = source && rest.length === 0 && isRedirect(status) === (replacement !== undefined);
  if (!wellFormed || !statusName(status) || directive.endsWith("\\")) {
    return `Apache would answer 500 to every request, or not do what this line says. Write ${code(`${name} STATUS ${matches ? "PATTERN" : "PATH"} URL`)}, with a status such as \`temp\` or \`permanent\`.`;
  }
  if (matches) return { regex: source, replacement, status, line, directive };
  // `Redirect` does not encode its target, so only a target that encoding leaves alone can be restated.
  if (/[%$?#\\]/.test(replacement ?? ""))
    return `This target would be encoded differently. Write the line as a \`RedirectMatch\`.`;
  const path = source.replace(/[^\w/]/gu, "\\$&");
  const regex = source.endsWith("/") ? `^${path}(.*)$` : `^${path}(/.*)?$`;
  return { regex, replacement: replacement && `${replacement}$1`, status, line };
}
