// Rules that are in the repository, and that Apache never runs.

import { distance } from "fastest-levenshtein";
import type { Service } from "../../formats/format.ts";
import { namespacesBelow } from "../../formats/htaccess/htaccess-format.ts";
import { HTACCESS } from "../../formats/htaccess/list-folders.ts";
import { hasOption } from "../../model/directives.ts";
import { linesOf } from "../../model/namespace.ts";
import type { Problem } from "../../model/problem.ts";
import { encodePath, toBytes } from "../../text/bytes.ts";
import { withoutLastSegment } from "../../text/path.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";
import { ask, askAt, attemptsAt, describeExample } from "./examples.ts";
import { atLine, fileCheck, type HandWrittenFile, hostsFiles, lineFix } from "./file-check.ts";

const RULE = /^[ \t]*(?:RewriteRule[ \t]+\S+[ \t]+\S|Redirect(?:Match)?[ \t]+\S.*https?:)/im;
const DIRECTIVE = /^[ \t]*(?:Rewrite(?:Rule|Cond|Engine)|Redirect(?:Match)?|SetEnvIf)[ \t]/i;

export const UNREAD_FILE: StateCheck = {
  id: "unread-file",
  severity: "warning",
  format: "htaccess",
  title: "Apache never reads a file of rules",
  explanation:
    "Apache reads only files that are named exactly `.htaccess`, in the document root or below it. `htaccess`, `.htaccess.txt` and `abc.htaccess` merge without complaint and make no PURLs. Rename the file; in GitHub's editor, the name is in the box above the text. A folder whose name starts or ends with a space is reported too.",
  *run({ service, files }) {
    for (const file of files) {
      const message = unreadMessage(service, file);
      if (message !== undefined) yield { file, line: 1, message, subject: file };
    }
  },
};

export const UNREAD_RULES = fileCheck(
  {
    id: "unread-rules",
    severity: "warning",
    title: "Apache never runs some rules of a file",
    explanation:
      "Rules need `RewriteEngine on`, in the file or in one above it, and `Options` must not switch `FollowSymLinks` off. A comment swallows the next line if it ends in a backslash, and the whole file if its lines end in a carriage return alone. A file with no directive at all makes no PURLs.",
  },
  function* (file) {
    const swallowed = [...swallowedLines(file)];
    yield* swallowed;
    if (swallowed.length === 0) yield* switchedOff(file);
  },
);

function unreadMessage(service: Service, file: string): string | undefined {
  const root = service.settings.handWritten?.documentRoot ?? "";
  const top = root === "" ? "" : `${root}/`;
  const folder = withoutLastSegment(file);
  const name = file.slice(folder.length);
  const isInside = file.startsWith(top);
  const below = isInside ? folder.slice(top.length) : folder;
  const tidy = below.replace(/\s*\/\s*/g, "/").trimStart();
  if (name === HTACCESS && isInside && tidy === below) return undefined;
  if (/^(?:\.github|node_modules)\//.test(file) || (!isInside && /^(?:docs?|tools|tests?)\//.test(file)))
    return undefined;
  if (name !== HTACCESS && !isMisnamed(name) && !holdsRules(service, file, folder)) return undefined;
  // `abc` or `abc.htaccess` in the document root stands for `abc/.htaccess`.
  const stem = /^[\w-]+/.exec(name)?.[0];
  const home = tidy === "" && stem !== undefined && !isMisnamed(stem) ? `${stem}/` : tidy;
  const meant = top + home.replace(/(?:^|(?<=\/))\.htaccess\/$/, "") + HTACCESS;
  if (service.tree.has(meant)) {
    return `Apache never reads ${quoteValue(file)}, so its rules have no effect. Move them into ${quoteValue(meant)}, and delete it.`;
  }
  const example = ask(service, { path: encodePath(toBytes(`/${home}`)) });
  return `${describeExample(example)}, since Apache does not read ${quoteValue(file)} for it. Rename the file to ${quoteValue(meant)}.`;
}

function isMisnamed(name: string): boolean {
  const words = name.toLowerCase().split(/[^a-z]+/);
  return [...words, words.join("")].some(
    (word) => word.length < 12 && distance(word, "htaccess") <= 2 && word !== "access",
  );
}

/** A document may quote the rules, so it counts only in a folder that has no others. */
function holdsRules({ tree }: Service, file: string, folder: string): boolean {
  const bytes = tree.get(file)?.bytes;
  const isQuote = /readme[^/]*$|\.(?:md|rst|adoc|html?|ya?ml)$/i.test(file) && tree.has(folder + HTACCESS);
  return bytes !== undefined && !isQuote && RULE.test(new TextDecoder().decode(bytes));
}

function* swallowedLines(file: HandWrittenFile): Iterable<Problem> {
  for (const comment of file.comments) {
    const { text, line, endLine } = comment;
    const parts = line === endLine ? text.split("\r") : linesOf(file.namespace).slice(line - 1, endLine);
    if (!parts.slice(1).some((part) => DIRECTIVE.test(part))) continue;
    const outcome = describeExample(askAt(file, `${file.folder.path}/`));
    const message =
      line === endLine
        ? `${outcome}. The lines here end in a carriage return alone (U+000D), so Apache reads them all as one comment. Save the file with ordinary line ends.`
        : `This comment ends in a backslash, so Apache takes ${quoteValue(parts[1] ?? "")} as a part of it. Delete the backslash.`;
    const lines = parts.map((part, index) => (line !== endLine && index === 0 ? part.replace(/\s*\\$/, "") : part));
    const fix = { description: "End the comment at its own line", line, endLine, lines };
    yield atLine(comment, message, line === endLine || parts.length === 2 ? fix : undefined);
  }
}

function* switchedOff(file: HandWrittenFile): Iterable<Problem> {
  const { directives, path } = file.folder;
  const [first] = file.rules;
  if (directives.broken || directives.unmodelled) return;
  if (!first) {
    const { redirects, errorDocuments, access } = file.directives;
    if (path === "" || redirects.length + errorDocuments.length > 0 || access || hostsFiles(file)) return;
    const example = askAt(file, `${path}/`);
    const hasChildren = namespacesBelow(file.service, file.namespace).length > 0;
    if (example.location !== undefined || hasChildren) return;
    const message = `${describeExample(example)}, since this file has no rule. Add one, such as \`RewriteRule ^$ https://example.org/ [R=302,L]\`.`;
    yield { file: file.folder.file, line: 1, message, subject: "no rule" };
    return;
  }
  const isOn = directives.rewriting?.engine === true;
  if (isOn && (hasOption(directives, "FollowSymLinks") || hasOption(directives, "SymLinksIfOwnerMatch"))) return;
  const [attempt] = attemptsAt(file, first);
  const outcome = attempt ? describeExample(attempt) : "No rule of this file would run";
  const written = file.lines.findLast(({ text }) => (isOn ? /^Options\s/i : /^RewriteEngine\s/i).test(text));
  if (isOn) {
    const message = `${outcome}, since Apache refuses to rewrite without \`FollowSymLinks\`. Write \`Options +FollowSymLinks\`.`;
    yield atLine(written ?? first, message);
  } else if (written) {
    const message = `${outcome}, since this line switches every rule of the file off. Write \`RewriteEngine on\`.`;
    yield atLine(written, message, lineFix(written, "RewriteEngine on", "Switch the rules on"));
  } else {
    const top = first.conditions[0] ?? first;
    const fix = lineFix(top, top.text, "Switch the rules on");
    const message = `${outcome}, since nothing switches the rules on. Add \`RewriteEngine on\` above them.`;
    yield { ...atLine(top, message, fix && { ...fix, lines: ["RewriteEngine on", ...fix.lines] }), subject: "off" };
  }
}
