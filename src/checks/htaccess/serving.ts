// Changes that Apache can read, and that still make it fail, run something, or go unchecked.

import { namesProgram } from "../../formats/htaccess/allow-list.ts";
import { folderOf } from "../../formats/htaccess/layout.ts";
import { FAILING } from "../../formats/htaccess/line-fault.ts";
import type { Redirect } from "../../model/directives.ts";
import { isParsedTarget, isUrl } from "../../model/location.ts";
import { SETTINGS_FILE } from "../../model/settings.ts";
import { quotePlace, quoteValue } from "../../text/quote.ts";
import type { ChangeCheck } from "../check.ts";
import { topNamespaceOf } from "../house-rules.ts";
import { describeDirective, describeExample, exampleOf, examplesOf } from "./examples.ts";
import { atLine, atWord, fileCheck, type HandWrittenFile, handWrittenFile, handWrittenFilesIn } from "./file-check.ts";

export const INVALID_TARGET = fileCheck(
  {
    id: "invalid-target",
    severity: "error",
    locked: true,
    reviewOnly: true,
    title: "A `Redirect` or `RedirectMatch` leads to something that is no URL",
    explanation:
      "Apache answers 500 unless the target, with its groups filled in, starts with a scheme or with `/`. If a group comes first, a request can also supply the scheme and the host. Write the whole URL.",
  },
  function* (file) {
    for (const redirect of redirectsOf(file)) {
      const { kind, target } = redirect;
      if (kind === "prefix" || !target || target.value.startsWith("/")) continue;
      if (isUrl(target.value) && isParsedTarget(target.value)) continue;
      // A group may start with the path's own slash, or be part of the scheme.
      const examples = examplesOf(file, redirect);
      if (/^\$|^\w+\$\d\w*:/.test(target.value) && examples.every(({ status }) => status !== 500)) continue;
      const message = `${describeDirective(file, redirect)}, since ${quoteValue(target.value)} starts with neither a scheme nor \`/\`. Write the whole URL.`;
      yield atWord(redirect, target, message);
    }
  },
);

export const ERROR_STATUS = fileCheck(
  {
    id: FAILING,
    severity: "error",
    title: "A rule answers with the status of a broken server",
    explanation:
      "A status from 500 up tells clients and monitors that the whole service has failed, and Apache drops the target. Write `R=302` or `R=303` for a redirect, 410 for a PURL that is withdrawn, and 404 for one that never was. Apache also answers 500 for a `Redirect` whose number is no status, and where a header holds a control character. A review also reports here any new 500 that it finds while it compares the answers, if no other check has.",
  },
  function* (file) {
    for (const at of [...file.rules, ...(file.inSections?.rewriting?.rules ?? []), ...redirectsOf(file)]) {
      const { status = 0 } = "flags" in at ? at.flags : at;
      if (status < 500) continue;
      const example = exampleOf(file, at);
      const outcome = example ? describeExample(example) : `This rule would answer ${status}`;
      yield atLine(at, `${outcome}, as if the server were broken. Redirect with 302, or answer 410 for what is gone.`);
    }
    yield* file.faults.filter(({ rule }) => rule === FAILING);
  },
);

function redirectsOf({ directives, inSections }: HandWrittenFile): Redirect[] {
  return [...directives.redirects, ...(inSections?.redirects ?? [])];
}

export const BROKEN_FOLDER: ChangeCheck = {
  id: "broken-folder",
  severity: "warning",
  format: "htaccess",
  title: "An edit has no effect, since the folder already answers 500",
  explanation:
    "Apache reads every `.htaccess` on the way to a folder, and answers 500 if it cannot read one of them. Until that line is corrected, the edited rules answer nothing, and the review cannot try them on requests. Correct it in the same pull request, or ask the maintainers of that file to.",
  *compare({ service: base }, head) {
    for (const { namespace, folder } of handWrittenFilesIn(head)) {
      const { broken } = folder.directives;
      if (!broken || !head.changed.has(namespace.file)) continue;
      // A file that this change breaks has an error.
      if (!handWrittenFile(base, broken.file)?.directives.broken) continue;
      const isOwn = broken.file === namespace.file;
      const message = `${quoteValue(`${namespace.base}/`)} answers 500 with or without this change, since Apache cannot read ${isOwn ? `line ${broken.line}` : quotePlace(broken)}. ${broken.message} Nothing in this file takes effect until that is corrected.`;
      yield { file: namespace.file, line: isOwn ? broken.line : 1, message };
    }
  },
};

export const PROGRAM_FILE: ChangeCheck = {
  id: "program-file",
  severity: "error",
  format: "htaccess",
  title: "A namespace gains a file that a server may run",
  explanation:
    "Many servers run a file whose name has an extension such as `.php`, `.cgi` or `.shtml`, even before another one, and take a `.var` file for a map to other files. A deploy leaves these out, so the file would not be served either. Publish it elsewhere and redirect to it.",
  *compare({ service: base }, { service: head, files }) {
    for (const file of files) {
      const name = namesProgram(file) && !base.tree.has(file) ? topNamespaceOf(head, file) : undefined;
      // A folder with no rules anywhere in it may hold the admins' own scripts.
      if (name === undefined || !head.namespaces.some(({ id }) => `${id}/`.startsWith(`${name}/`))) continue;
      const message = `A server may run ${quoteValue(file)} in place of sending it. Publish it elsewhere and redirect to it, or delete it.`;
      yield { file, line: 1, message };
    }
  },
};

export const FORMAT_CHANGED: ChangeCheck = {
  id: "format-changed",
  severity: "error",
  title: "A change makes hand-written files look like project files",
  explanation: `With no \`${SETTINGS_FILE}\`, the format is told from the files, and one YAML file in \`config/\` means project files. No \`.htaccess\` would then be checked or deployed. Move the file, or name the format with \`preset\` in the settings.`,
  *compare({ service: base }, { service: head, files }) {
    if (!base.settings.handWritten || head.settings.handWritten || head.tree.has(SETTINGS_FILE)) return;
    const file = [...files].find((each) => head.format.namespaceOf(head.settings, each) !== undefined);
    if (file === undefined) return;
    const message = `With ${quoteValue(file)}, this repository would be read as one of project files, and no \`.htaccess\` would be checked or deployed. Move the file, or put \`preset: htaccess\` in ${quoteValue(SETTINGS_FILE)}.`;
    yield { file, line: 1, message };
  },
};

export const DOCUMENT_ROOT_CHANGED: ChangeCheck = {
  id: "document-root-changed",
  severity: "error",
  format: "htaccess",
  title: "A change moves the document root away from namespaces",
  explanation: `With no \`document_root\` in \`${SETTINGS_FILE}\`, the folder that Apache serves is \`ids\` if that holds more namespaces than the repository's root does. A change that tips this balance takes their PURLs from all namespaces that stay where they were. Move those too, or set \`document_root\`.`,
  *compare({ service: base }, { service: head, changed }) {
    const [before, after] = [folderOf(base.settings, ""), folderOf(head.settings, "")];
    if (!base.settings.handWritten || before === after || changed.has(SETTINGS_FILE)) return;
    const stranded = base.namespaces.find(
      ({ file, shared }) => !shared && head.tree.has(file) && (after === "" || !file.startsWith(after)),
    );
    const [file] = [...changed].sort((a, b) => Number(head.tree.has(b)) - Number(head.tree.has(a)));
    if (!stranded || file === undefined) return;
    const place = (folder: string): string => (folder === "" ? "the repository's root" : quoteValue(folder));
    const message = `With this change, Apache would serve ${place(after)} and not ${place(before)}, so ${quoteValue(stranded.file)} would no longer answer ${quoteValue(`${stranded.base}/`)}. Keep all namespaces in one place, or set \`document_root\` in ${quoteValue(SETTINGS_FILE)}.`;
    yield { file, line: 1, message };
  },
};
