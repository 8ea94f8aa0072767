import { distance } from "fastest-levenshtein";
import { fileOf, idOf, idOfFile, isSafeName } from "../../config/layout.ts";
import { code } from "../../config/problem.ts";
import { readText } from "../../config/read-file.ts";
import { SETTINGS_FILE } from "../../config/settings.ts";
import type { Service } from "../../routing/service.ts";
import type { StateCheck } from "../check.ts";

/** Folders whose project files are there to be looked at. */
const SAMPLES =
  /(?:^|\/)(?:tests?|examples?|fixtures?|templates?|samples?|docs?|tools|archived?|retired|node_modules)\/|(?:example|template|sample)[^/]*$/i;

const MISTAKEN_EXTENSIONS = ["ylm", "myl", "json", "toml", "conf", "config", "cfg", "rtf", "doc", "docx"];

export const IGNORED_FILE: StateCheck = {
  id: "ignored-file",
  severity: "error",
  title: "A project file would be ignored",
  explanation:
    "Only files named `<id>.yml` in the config folder are read, and under OBO's preset the name is in lower case. A file with another extension, in another folder or with capitals makes no PURLs, though it merges without complaint. Rename it; in GitHub's editor, the name is in the box above the text. Files in folders for tests, examples and templates are left alone.",
  *run({ service, files }) {
    for (const file of files) {
      if (file === SETTINGS_FILE || idOfFile(service.settings, file) !== undefined) continue;
      const meant = meantAs(service, file);
      if (!meant) continue;
      const advice = service.tree.has(meant.path)
        ? `Move what it says into ${code(meant.path)}, and delete it.`
        : `Rename it to ${code(meant.path)}.`;
      yield {
        file,
        line: meant.line,
        subject: file,
        message: `Nothing reads ${code(file)}, so ${meant.loss}. ${advice}`,
      };
    }
  },
};

interface Intent {
  readonly path: string;
  readonly line: number;
  readonly loss: string;
}

function meantAs({ settings, tree }: Service, file: string): Intent | undefined {
  if (/^(?:\.github\/)?\.?purl[-_]?steward\.ya?ml$/i.test(file)) {
    return { path: SETTINGS_FILE, line: 1, loss: "its settings would not apply" };
  }
  const isInside = file.startsWith(`${settings.configFolder}/`);
  const name = file.slice(file.lastIndexOf("/") + 1);
  const entry = tree.get(file);
  if (!entry || /^(?:readme|license)\b|^\.(?!ya?ml)/i.test(name) || (!isInside && SAMPLES.test(file))) return undefined;

  const lines = entry.bytes ? (readText(file, entry).text ?? "").split("\n") : [];
  const index = lines.findIndex((line) => /^\s{0,8}idspace ?:/.test(line));
  if (index < 0 && !(isInside && hasYamlName(name))) return undefined;
  const claimed = /: *["']?([\w./-]+)/.exec(lines[index] ?? "")?.[1];
  const id = idOf(settings, claimed ?? name.trim().replace(/\..*/s, ""));
  const path = fileOf(settings, isSafeName(settings, id) ? id : "<id>");
  return { path, line: Math.max(index, 0) + 1, loss: `it would make no PURL under ${code(`${settings.root}/${id}`)}` };
}

/** `abc.yaml`, `abc.yml.rtf`, `abc.ym`, `abc,yml`: a slip in the name, whatever the file holds. */
function hasYamlName(name: string): boolean {
  const extension = name.slice(name.lastIndexOf(".") + 1).toLowerCase();
  return /\Wya?ml\b/i.test(name) || distance(extension, "yml") === 1 || MISTAKEN_EXTENSIONS.includes(extension);
}
