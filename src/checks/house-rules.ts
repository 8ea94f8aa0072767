// The house rules: what a new folder is called, what it holds, and how far one change reaches.

import { intern } from "../cache.ts";
import { isReadme } from "../formats/file-names.ts";
import type { Service } from "../formats/format.ts";
import { folderOf } from "../formats/htaccess/layout.ts";
import { readmeText } from "../formats/htaccess/owners.ts";
import { sameLayout } from "../formats/load-service.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import { pathsTo, type Tree } from "../model/tree.ts";
import { lettersOf } from "../text/nearest.ts";
import { lastSegment, withoutLastSegment } from "../text/path.ts";
import { quoteValue } from "../text/quote.ts";
import type { ChangeCheck, Scope } from "./check.ts";

/** What the admins of a repository of hand-written files would otherwise check by hand. */
interface HouseRule extends ChangeCheck {
  readonly format: "htaccess";
  /** Why a file with this finding needs an admin, whatever its severity, in words that follow "because". */
  readonly adminReason: string;
}

const TRIAL_WORD = "(?:test(?:ing|s)?|te?mp|demo|dummy|foo(?:bar)?|example|sample|sandbox|untitled|new[ _-]?folder)";
const TRIAL_NAME = new RegExp(
  `^(?:my[_-]?)?${TRIAL_WORD}[_-]?(?:\\d*|onto(?:logy)?|vocab)$|[_-](?:test|te?mp)\\d*$`,
  "i",
);

const MAX_NAMED = 5;

const CASE_COLLISION: HouseRule = {
  id: "case-collision",
  severity: "warning",
  format: "htaccess",
  adminReason: "its name differs from another only in case",
  title: "A new name differs from another only in case",
  explanation:
    "On macOS and Windows the two are one folder or file, so every clone there mixes them up, and readers confuse the PURLs. Choose another name. If the other one is yours, edit it instead.",
  *compare({ service: base }, { service: head, files }) {
    const added = [...files].filter((file) => !base.tree.has(file)).sort();
    if (added.length === 0) return;
    const spellings = pathsByLowerCase(head.tree, added);
    const existing = new Set([...pathsByLowerCase(base.tree, added).values()].flatMap((paths) => [...paths]));
    const reported = new Set<string>();
    for (const file of added) {
      const othersOf = (path: string): string[] =>
        [...(spellings.get(path.toLowerCase()) ?? [])].filter((other) => other !== path);
      const path = pathsTo(file).find((each) => !existing.has(each) && othersOf(each).length > 0);
      if (path === undefined || reported.has(path)) continue;
      reported.add(path);
      const message = `${quoteValue(path)} differs from ${quoteValue(othersOf(path)[0] ?? "")} only in case, so on macOS and Windows one overwrites the other. Choose another name, or edit the one that exists.`;
      yield { file, line: 1, message };
    }
  },
};

const RESERVED_NAME: HouseRule = {
  id: "reserved-name",
  severity: "warning",
  format: "htaccess",
  adminReason: "its name is generic or looks like a trial",
  title: "A new namespace has a generic name, or that of a trial",
  explanation:
    "A name is given out for good, so it should say whose it is. The generic names are the service's domain and those of `naming.reserved` in the settings. To try rules out, use `resolve` or `serve`, which need no pull request.",
  *compare({ service: base }, head) {
    const { settings } = base;
    // A folder with the service's own name comes from uploading a whole clone.
    const reserved = new Set([settings.domain, ...(settings.naming.reserved ?? [])].map((name) => name.toLowerCase()));
    for (const [name, [file = ""]] of changesByNamespace(head)) {
      const isGeneric = reserved.has(name.toLowerCase());
      if (!isGeneric && !TRIAL_NAME.test(name)) continue;
      const folder = folderOf(head.service.settings, name);
      if (base.routing.folders.has(`/${name}`) || !head.files.has(file)) continue;
      const fault = isGeneric ? "is too generic for one project" : "looks like a trial, and PURLs are permanent";
      yield { file, line: 1, message: `The name ${quoteValue(folder)} ${fault}. Choose one that says whose it is.` };
    }
  },
};

const SEVERAL_NAMESPACES: HouseRule = {
  id: "several-namespaces",
  severity: "notice",
  format: "htaccess",
  adminReason: "the change touches several namespaces",
  title: "One change touches several namespaces",
  explanation:
    "Each namespace has its own maintainers, so a pull request for each is quicker to approve. Nested folders count as part of the top one.",
  *compare(_, head) {
    const groups = changesByNamespace(head);
    const file = [...groups.values()].flat().find((each) => head.files.has(each));
    if (groups.size < 2 || file === undefined) return;
    const names = [...groups.keys()].slice(0, MAX_NAMED).map(quoteValue).join(", ");
    const message = `This change touches ${groups.size} namespaces (${names}${groups.size > MAX_NAMED ? ", …" : ""}). Unless they belong together, open a pull request for each.`;
    yield { file, line: 1, message };
  },
};

const OTHER_NAMESPACE_DELETED: HouseRule = {
  id: "other-namespace-deleted",
  severity: "warning",
  format: "htaccess",
  adminReason: "it is deleted by a change to another namespace",
  title: "A change to one namespace deletes another's rules",
  explanation:
    "This is usually an accident: a stale fork, a clone on a file system that ignores case, or a folder that was renamed in place of being copied. Restore the file.",
  *compare({ service: base, namespaces }, head) {
    const edited = [...changesByNamespace(head)].filter(([, files]) => files.some((file) => head.files.has(file)));
    const [other] = edited[0] ?? [];
    // When the document root moves, every file seems deleted.
    if (other === undefined || !sameLayout(base.settings, head.service.settings)) return;
    for (const { file, id, shared } of namespaces) {
      const name = topNamespaceOf(base, file);
      if (shared || head.service.tree.has(file) || edited.some(([each]) => each === name)) continue;
      const message = `This change to ${quoteValue(other)} also deletes ${quoteValue(file)}, so the PURLs under ${quoteValue(`/${id}/`)} would lose their rules. Restore the file, unless that is meant.`;
      yield { file, line: 1, message };
    }
  },
};

const SHARED_FILE: HouseRule = {
  id: "shared-file",
  severity: "warning",
  format: "htaccess",
  adminReason: "it is one of the service's own files",
  title: "A change touches the files of the root",
  explanation:
    "The files directly in the repository's root and in the document root belong to the whole service. A contributor who changes one has usually left the folder out of the file's name, and overwritten the service's README or `.htaccess` with their own. Restore it, and put your file in your namespace's folder.",
  *compare({ service: base }, { service: head, changed }) {
    const roots = ["", folderOf(head.settings, "")];
    if (!sameLayout(base.settings, head.settings)) return;
    for (const file of changed) {
      if (file === SETTINGS_FILE || !roots.includes(withoutLastSegment(file))) continue;
      const meant = quoteValue(`${folderOf(head.settings, "your-name")}${lastSegment(file)}`);
      const message = base.tree.has(file)
        ? `${quoteValue(file)} belongs to the whole service, and this change ${head.tree.has(file) ? "edits" : "deletes"} it. Restore it, unless that is meant. A file of your own goes in your folder, as ${meant}.`
        : `${quoteValue(file)} would lie among the service's own files. Move it into your folder, as ${meant}.`;
      yield { file, line: 1, message };
    }
  },
};

const HOSTED_CONTENT: HouseRule = {
  id: "hosted-content",
  severity: "warning",
  format: "htaccess",
  adminReason: "the service hosts no content",
  title: "A namespace holds a file other than its rules and README",
  explanation:
    "The service only redirects. Publish ontologies, pages and images elsewhere, such as on GitHub Pages, and redirect to them.",
  *compare({ service: base }, { service: head, files }) {
    for (const file of files) {
      // A misnamed `.htaccess` has a finding of its own.
      const isExpected = isReadme(file) || /htacc?ess?[^/]*$/i.test(file);
      if (isExpected || base.tree.has(file) || topNamespaceOf(head, file) === undefined) continue;
      const advice = /readme[^/]*$/i.test(file)
        ? "If it is the README, name it `README.md`."
        : "Publish it elsewhere and redirect to it, or delete it.";
      yield {
        file,
        line: 1,
        message: `The server would host ${quoteValue(file)}, but this service only redirects. ${advice}`,
      };
    }
  },
};

const COPIED_README: HouseRule = {
  id: "copied-readme",
  severity: "warning",
  format: "htaccess",
  adminReason: "its README seems to be another namespace's",
  title: "A new README describes another namespace",
  explanation:
    "It cites the PURLs of another namespace and never its own folder's name, as when a folder was copied. The maintainers that it lists may be the other's too. Rewrite it for this namespace.",
  *compare({ service: base }, { service: head, files }) {
    for (const file of files) {
      const name = isReadme(file) && !base.tree.has(file) ? topNamespaceOf(head, file) : undefined;
      if (name === undefined || base.routing.folders.has(`/${name}`)) continue;
      const text = readmeText(head.tree, file);
      if (lettersOf(text).includes(lettersOf(name))) continue;
      for (const [index, line] of text.split("\n").entries()) {
        const cited = line.split(`${head.settings.domain}/`).slice(1);
        const other = cited
          .map((rest) => /^[\w-]*/.exec(rest)?.[0])
          .find((each) => base.routing.folders.has(`/${each}`));
        if (other === undefined) continue;
        const message = `This README describes ${quoteValue(`/${other}`)}, and never mentions ${quoteValue(name)}. If the folder was copied, rewrite it, with your own contact.`;
        yield { file, line: index + 1, message };
        break;
      }
    }
  },
};

export const HOUSE_RULES: readonly HouseRule[] = [
  CASE_COLLISION,
  OTHER_NAMESPACE_DELETED,
  RESERVED_NAME,
  HOSTED_CONTENT,
  COPIED_README,
  SEVERAL_NAMESPACES,
  SHARED_FILE,
];

/** The top folder below the document root that holds a file. Undefined for a file of no namespace. */
export function topNamespaceOf({ format, settings }: Service, file: string): string | undefined {
  return format.namespaceOf(settings, file)?.split("/")[0] || undefined;
}

/** The changed files of each top-level namespace, with any `.htaccess` first. */
function changesByNamespace({ service, changed }: Scope): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  const rank = (file: string): number => (file.endsWith("/.htaccess") ? file.length : Number.MAX_SAFE_INTEGER);
  for (const file of [...changed].sort((a, b) => rank(a) - rank(b))) {
    const name = topNamespaceOf(service, file);
    if (name !== undefined) intern(groups, name, () => []).push(file);
  }
  return groups;
}

/** How the tree spells the files in `near`, and the folders above them, in any case. */
function pathsByLowerCase(tree: Tree, near: readonly string[]): Map<string, Set<string>> {
  const spellings = new Map(near.flatMap(pathsTo).map((path) => [path.toLowerCase(), new Set<string>()]));
  for (const file of tree.keys()) {
    for (let end = 0; end >= 0; ) {
      end = file.indexOf("/", end + 1);
      const path = end < 0 ? file : file.slice(0, end);
      if (!spellings.get(path.toLowerCase())?.add(path)) break;
    }
  }
  return spellings;
}
