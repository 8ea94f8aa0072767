import { faultsIn } from "../formats/format.ts";
import { FALLBACK_FILE } from "../formats/yaml/layout.ts";
import { LIMITS } from "../limits.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import type { Check, CheckInfo, StateCheck } from "./check.ts";

// The formats find these faults while reading. The checks here only give them names and explanations.
const FAULTS: readonly CheckInfo[] = [
  {
    id: "yaml-syntax",
    severity: "error",
    title: "The file is not valid YAML",
    explanation:
      "Nothing in the file can be read. The usual causes are a line indented differently from its neighbours, a tab, a missing colon, dash or space, stray text, and the markers of a merge conflict. The finding is on the line of the slip, and carries a fix where there is only one way to mend it.",
  },
  {
    id: "duplicate-key",
    severity: "error",
    title: "A key is given twice",
    explanation:
      "Most YAML readers keep the last value and drop the first without a word, so a second `entries:` loses every PURL under the first. Join the two lists, or delete the value that is wrong.",
  },
  {
    id: "odd-character",
    severity: "error",
    title: "A character only looks right",
    explanation:
      "Word processors and web pages put in no-break spaces, curly quotes, long dashes, full-width letters and invisible characters, and a copied example may bring its code fence. Retype the line. Comments may hold anything, and letters of any script are fine in paths and URLs. If an address really has such a character, percent-encode it.",
  },
  {
    id: "encoding",
    severity: "error",
    title: "The file's bytes are not text",
    explanation:
      "UTF-8 and UTF-16 are read, and comments may be in any code page. Elsewhere a byte of a legacy code page could stand for several letters, so it is not guessed. Save the file as UTF-8.",
  },
  {
    id: "limit",
    severity: "error",
    title: "The input is beyond a limit",
    explanation: `A file may have ${LIMITS.fileBytes / 1024} KiB, ${LIMITS.entries} entries of which ${LIMITS.regexes} are regexes, ${LIMITS.nesting} levels of nesting and ${LIMITS.aliases} aliases, and a pattern ${LIMITS.patternLength} characters. Replace a long run of exact entries with a prefix.`,
  },
  {
    id: "not-a-file",
    severity: "error",
    title: "A link or submodule stands where a file is read",
    explanation: "Links are never followed, since one could lead anywhere on the machine. Commit the file itself.",
  },
  {
    id: "schema",
    severity: "error",
    title: "A key is missing, or a value has the wrong form",
    explanation:
      "Paths start with `/` and are relative to the project's base. Targets are full `https`, `http` or `ftp` URLs. An entry has one of `exact`, `prefix` and `regex`, and says where it leads. The finding names the key and the form that it takes.",
  },
  {
    id: "misspelt-key",
    severity: "error",
    title: "A key is misspelt",
    explanation: "Its value would be ignored. The finding names the key that was probably meant.",
  },
  {
    id: "wrong-section",
    severity: "error",
    title: "An item is in the wrong section",
    explanation:
      "An entry under `products` or `example_terms` makes no redirect. Move it under `entries:`, and add that line if the file lacks it.",
  },
  {
    id: "unknown-key",
    severity: "warning",
    title: "A key means nothing here",
    explanation: "It is ignored. Delete it, or turn it into a comment with `#`.",
  },
  {
    id: "duplicate-idspace",
    severity: "error",
    title: "Two files claim one IDSPACE",
    explanation:
      "IDSPACEs are unique without regard to case. If one file was copied from the other, change its `idspace` and `base_url`.",
  },
  {
    id: "settings",
    severity: "error",
    title: "The settings have a fault",
    explanation: `\`${SETTINGS_FILE}\` decides how every other file is read, so nothing is deployed until it is sound. The finding names the key.`,
  },
  {
    id: "fallback-directive",
    severity: "error",
    title: "A hand-written directive cannot be modelled",
    explanation: `\`${FALLBACK_FILE}\` may hold only the redirects whose effect a review can work out. Rewrite the line as a \`RedirectMatch\`, or move it to \`fallbacks\` in the settings.`,
  },
  {
    id: "unsafe-value",
    severity: "error",
    title: "A value could break out of its directive",
    explanation:
      "A quote, a line break, a final backslash or `${NAME}`, written out or percent-encoded, would change Apache's configuration instead of being part of a URL. Take it out.",
  },
  {
    id: "regex-syntax",
    severity: "error",
    title: "A regex does not compile, or is outside the accepted subset",
    explanation:
      "One pattern that does not compile makes Apache answer 500 for the whole folder. A construct whose meaning cannot be worked out exactly is refused too, and named. An `exact` or `prefix` entry is often enough.",
  },
  {
    id: "htaccess-syntax",
    severity: "error",
    format: "htaccess",
    reviewOnly: true,
    title: "Apache cannot read a line",
    explanation:
      "Apache answers 500 to every request in and below the folder. The usual causes are a misspelt directive or flag, a space inside the flags, a comment without its `#`, a pattern that does not compile, and an invisible character. The finding names the cause, and carries a fix where there is only one way to mend it.",
  },
  {
    id: "unsafe-directive",
    severity: "error",
    format: "htaccess",
    title: "A directive does more than redirect",
    explanation:
      "Proxying, handlers, includes and tests that read the server's disk would let one namespace run code on the server, or read from it. Use a redirect instead.",
  },
  {
    id: "not-modelled",
    severity: "warning",
    format: "htaccess",
    locked: true,
    title: "The effect of a line cannot be worked out",
    explanation:
      "The line may be fine, but the review cannot say what Apache will answer, so every change to the file needs an admin. [The reference](htaccess.md) lists what is modelled. A `RewriteCond` and a `RewriteRule` can usually say the same.",
  },
];

export const READING_CHECKS: readonly Check[] = FAULTS.map(faultCheck);

/** Reports what the reader or the compiler met under this id. An error that stops a deploy counts in any file. */
function faultCheck(info: CheckInfo): StateCheck {
  return {
    locked: info.severity === "error",
    ...info,
    run({ service, files }) {
      const elsewhere = info.severity === "error" ? service.faults.filter(({ file }) => !files.has(file)) : [];
      return [...faultsIn(service, files), ...elsewhere].filter(({ rule }) => rule === info.id);
    },
  };
}
