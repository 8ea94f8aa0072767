import { distance } from "fastest-levenshtein";
import { isReadable } from "../../formats/file-names.ts";
import type { Service } from "../../formats/format.ts";
import { fileOf, idOf, idOfFile, isSafeName } from "../../formats/yaml/layout.ts";
import { readText } from "../../formats/yaml/read-file.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import { lastSegment } from "../../text/path.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";

/** Folders whose project files are there to be looked at. */
const SAMPLES =
  /(?:^|\/)(?:tests?|examples?|fixtures?|templates?|samples?|docs?|tools|archived?|retired|node_modules)\/|(?:example|template|sample)[^/]*$/i;

const PROJECT_KEY =
  /^(?:["']?| +(?=replacement))(idspace|base_url|base_redirect|products|term_browser|entries|replacement|owners)["']? ?:/;
const YAML_LINE = /^(?:[\s-]|["']?\w+["']? ?:)/;
const FENCE = /^(?:```|~~~)/;
const MAX_PROSE_SHARE = 0.1;

const MISTAKEN_EXTENSIONS = ["ylm", "myl", "json", "toml", "conf", "config", "cfg", "rtf", "doc", "docx"];

export const IGNORED_FILE: StateCheck = {
  id: "ignored-file",
  severity: "error",
  format: "yaml",
  title: "A project file would be ignored",
  explanation:
    "Only files named `<id>.yml` in the config folder are read, and under OBO's preset the name is in lower case. A file with another extension, in another folder or with capitals makes no PURLs, though it merges without complaint. Rename it; in GitHub's editor, the name is in the box above the text. A file whose text is a project is reported whatever its name. Documents that only quote one, and files in folders for tests, examples and templates, are left alone.",
  *run({ service, files }) {
    for (const file of files) {
      if (file === SETTINGS_FILE || idOfFile(service.settings, file) !== undefined) continue;
      const meant = meantAs(service, file);
      if (!meant) continue;
      const advice = service.tree.has(meant.path)
        ? `Move what it says into ${quoteValue(meant.path)}, and delete it.`
        : `Rename it to ${quoteValue(meant.path)}.`;
      yield {
        file,
        line: meant.line,
        subject: file,
        message: `Nothing reads ${quoteValue(file)}, so ${meant.loss}. ${advice}`,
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
  const name = lastSegment(file);
  const entry = tree.get(file);
  if (!entry || (!isInside && SAMPLES.test(file))) return undefined;

  const lines = entry.bytes ? (readText(file, entry).text ?? "").split("\n") : [];
  const index = lines.findIndex((line) => /^\s{0,8}["']?idspace["']? ?:/i.test(line));
  const isNote = /^(?:readme|license)\b|^\.(?!ya?ml)/i.test(name);
  // A document may quote a project, so under a document's name it takes more than an `idspace` line.
  const isSuggestedByName = !isNote && ((index >= 0 && isReadable(file)) || (isInside && hasYamlName(name)));
  if (!isSuggestedByName && !isProjectText(lines, isInside && !isNote)) return undefined;
  const claimed = /: *["']?([\w./-]+)/.exec(lines[index] ?? "")?.[1];
  const id = idOf(settings, claimed ?? name.trim().replace(/\..*/s, ""));
  const path = fileOf(settings, isSafeName(settings, id) ? id : "<id>");
  return {
    path,
    line: Math.max(index, 0) + 1,
    loss: `it would make no PURL under ${quoteValue(`${settings.root}/${id}`)}`,
  };
}

/** Whether the text as a whole is a project file. In the config folder, Markdown's fences may be around it. */
function isProjectText(lines: readonly string[], allowsFences: boolean): boolean {
  const content = lines.filter((line) => !/^\s*(?:#|$)/.test(line));
  const keys = new Set(content.flatMap((line) => PROJECT_KEY.exec(line)?.[1] ?? []));
  const hasFences = content.some((line) => FENCE.test(line));
  if (keys.size < 2 || (hasFences && !allowsFences)) return false;
  const prose = content.filter((line) => !YAML_LINE.test(line) && !FENCE.test(line));
  return prose.length <= content.length * MAX_PROSE_SHARE;
}

/** `abc.yaml`, `abc.yml.rtf`, `abc.ym`, `abc,yml`: a slip in the name, whatever the file holds. */
function hasYamlName(name: string): boolean {
  const extension = name.slice(name.lastIndexOf(".") + 1).toLowerCase();
  return /\Wya?ml\b/i.test(name) || distance(extension, "yml") === 1 || MISTAKEN_EXTENSIONS.includes(extension);
}
