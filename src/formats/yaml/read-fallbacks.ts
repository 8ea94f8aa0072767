import type { Redirect } from "../../model/directives.ts";
import type { Fault } from "../../model/problem.ts";
import type { Fallback } from "../../model/settings.ts";
import { statusName } from "../../model/status.ts";
import type { Tree } from "../../model/tree.ts";
import { quoteValue } from "../../text/quote.ts";
import { LineFault } from "../htaccess/line-fault.ts";
import { type Line, linesOf, wordsOf } from "../htaccess/read-lines.ts";
import { readRedirect } from "../htaccess/read-redirect.ts";
import { FALLBACK_FILE } from "./layout.ts";
import { readText } from "./read-file.ts";

export interface FallbackRule extends Fallback {
  /** The line as its author wrote it, where it is a `RedirectMatch`. */
  readonly directive?: string;
}

export interface FallbackReading {
  readonly rules: readonly FallbackRule[];
  readonly faults: readonly Fault[];
}

/** Reads `www/.htaccess`. A directive that the model does not know is a fault: it could change any answer. */
export function readFallbackFile(tree: Tree): FallbackReading {
  const entry = tree.get(FALLBACK_FILE);
  if (!entry) return { rules: [], faults: [] };
  const { text = "", faults: unreadable } = readText(FALLBACK_FILE, entry);
  const rules: FallbackRule[] = [];
  const faults = [...unreadable];
  // The file is written out anew, so a byte-order mark never reaches Apache.
  for (const line of linesOf(FALLBACK_FILE, new TextEncoder().encode(text))) {
    if (line.text.startsWith("#")) continue;
    const rule = ruleOf(line);
    if (typeof rule !== "string") rules.push(rule);
    else faults.push({ rule: "fallback-directive", file: FALLBACK_FILE, line: line.line, message: rule });
  }
  return { rules, faults };
}

/** The rule, or why there is none. */
function ruleOf(written: Line): FallbackRule | string {
  const [first, ...words] = wordsOf(written);
  const name = first?.value ?? "";
  if (!/^redirect(?:match|temp|permanent)?$/i.test(name)) {
    return `The effect of ${quoteValue(name)} on PURLs cannot be proven. Only \`RedirectMatch\` and \`Redirect\` may stand here; put other directives in the server's configuration.`;
  }
  const usage = /match/i.test(name)
    ? `${name} STATUS PATTERN URL`
    : `${name.slice(0, "Redirect".length)} STATUS PATH URL`;
  const malformed = `Apache would answer 500 to every request, or not do what this line says. Write ${quoteValue(usage)}, with a status such as \`temp\` or \`permanent\`.`;
  // A `Redirect` is restated, so an empty word at its end never reaches Apache.
  while (!/match/i.test(name) && words.at(-1)?.value === "") words.pop();
  let redirect: Redirect;
  try {
    redirect = readRedirect(written, name.toLowerCase(), words);
  } catch (error) {
    if (!(error instanceof LineFault)) throw error;
    return `${malformed} ${error.message}`;
  }
  const { kind, regex, status, line, text: directive } = redirect;
  const replacement = redirect.target?.value;
  if (kind === "all" || !statusName(status) || replacement === "" || directive.endsWith("\\")) return malformed;
  if (kind === "regex") return { regex, replacement, status, line, directive };
  // `Redirect` does not encode its target, so only a target that encoding leaves alone can be restated.
  if (/[%$?#\\]/.test(replacement ?? ""))
    return "This target would be encoded differently. Write the line as a `RedirectMatch`.";
  return { regex, replacement: replacement && `${replacement}$1`, status, line };
}
