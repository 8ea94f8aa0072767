// Helpers for the checks on how an `.htaccess` is written.
import type { Service } from "../../formats/format.ts";
import { handWrittenReading } from "../../formats/htaccess/htaccess-format.ts";
import type { Htaccess } from "../../formats/htaccess/read-htaccess.ts";
import type { HandWrittenFolder } from "../../formats/htaccess/read-routing.ts";
import type { RewriteRule, Written } from "../../model/directives.ts";
import { linesOf, type Namespace } from "../../model/namespace.ts";
import type { Fix, Located, Problem } from "../../model/problem.ts";
import type { CheckInfo, Scope, StateCheck } from "../check.ts";
import { unique } from "../messages.ts";

export interface HandWrittenFile extends Htaccess {
  readonly service: Service;
  readonly namespace: Namespace;
  readonly folder: HandWrittenFolder;
  /** Its own `RewriteRule` lines. */
  readonly rules: readonly RewriteRule[];
}

/** Undefined for any other file, and in a repository of another format. */
export function handWrittenFile(service: Service, path: string): HandWrittenFile | undefined {
  const reading = handWrittenReading(service, path);
  const htaccess = reading?.folder.htaccess;
  if (!reading || !htaccess) return undefined;
  const { namespace, folder } = reading;
  const { directives, inSections, faults, comments, lines } = htaccess;
  const rules = directives.rewriting?.rules ?? [];
  return { directives, inSections, faults, comments, lines, service, namespace, folder, rules };
}

export function* handWrittenFilesIn({ service, namespaces }: Scope): Iterable<HandWrittenFile> {
  for (const namespace of namespaces) {
    const file = handWrittenFile(service, namespace.file);
    if (file) yield file;
  }
}

/** Whether the folder holds anything but its rules and a README. */
export function hostsFiles({ folder }: HandWrittenFile): boolean {
  return [...folder.directives.files].some((name) => !/^(?:\.|readme)/i.test(name));
}

/** A check that looks at each `.htaccess` in scope by itself. */
export function fileCheck(info: CheckInfo, inspect: (file: HandWrittenFile) => Iterable<Problem>): StateCheck {
  return {
    ...info,
    format: "htaccess",
    *run(scope) {
      for (const file of handWrittenFilesIn(scope)) {
        for (const problem of unique(inspect(file))) {
          yield problem.fix ? { ...problem, fix: indented(problem.fix, file.namespace) } : problem;
        }
      }
    },
  };
}

/** Gives the lines of a fix the indentation of the line that they replace. */
function indented(fix: Fix, namespace: Namespace): Fix {
  const indent = /^[ \t]*/.exec(linesOf(namespace)[fix.line - 1] ?? "")?.[0];
  return { ...fix, lines: fix.lines.map((line) => indent + line.trimStart()) };
}

/** A problem with one word of a directive. It stays the same problem while the rest of the line is edited. */
export function atWord({ file }: Written, word: Located<string>, message: string, fix?: Fix): Problem {
  return { file, line: word.line, column: word.column, message, subject: word.value, ...(fix && { fix }) };
}

/** A problem with a whole directive. */
export function atLine({ file, line, text }: Written, message: string, fix?: Fix): Problem {
  return { file, line, message, subject: text, ...(fix && { fix }) };
}

/** Replaces a directive's text. Undefined where it is continued over several lines. */
export function lineFix({ line, endLine }: Written, text: string, description: string): Fix | undefined {
  return line === endLine ? { description, line, endLine, lines: [text] } : undefined;
}

/** The text of a one-line directive, with one word replaced. */
export function withWord(at: Written, word: Located<string>, value: string, text: string = at.text): string {
  const start = word.column - at.column;
  return text.slice(0, start) + value + text.slice(start + word.value.length);
}

export function wordFix(at: Written, word: Located<string>, value: string, description: string): Fix | undefined {
  return lineFix(at, withWord(at, word, value), description);
}

/** The text of a one-line rule or condition, with one more flag. */
export function withFlag(at: Written & { readonly flagList?: Located<string> }, flag: string): string {
  const { flagList } = at;
  return flagList ? withWord(at, flagList, `${flagList.value.slice(0, -1)},${flag}]`) : `${at.text} [${flag}]`;
}
