// The one reader of Apache's directives. It never throws: what it cannot read becomes a fault.
import { charge } from "../../meter.ts";
import type { FileDirectives, Written } from "../../model/directives.ts";
import type { Fault, Fix } from "../../model/problem.ts";
import { quoteValue } from "../../text/quote.ts";
import { isHarmlessExpression, MODULES } from "./allow-list.ts";
import { LineFault, NOT_MODELLED, notModelled, SYNTAX, syntaxFault, UNSAFE, unsafeFault } from "./line-fault.ts";
import { type Draft, emptyDraft, readDirective } from "./read-directive.ts";
import { hasUnreadableBytes, type Line, linesOf, writtenOf } from "./read-lines.ts";
import { whyUnmodelled } from "./read-rewrite.ts";
import { oddCharacter, repairLine } from "./repair-line.ts";
import { checkSection } from "./unmodelled-syntax.ts";

export interface Htaccess {
  readonly directives: FileDirectives;
  readonly faults: readonly Fault[];
  /** Each starts with its `#`. A comment that ends in a backslash takes in the next line. */
  readonly comments: readonly Written[];
  /** Every line that is no comment, whether or not it could be read. */
  readonly lines: readonly Written[];
}

/** The longest line that Apache reads, with its line end. */
const MAX_LINE_BYTES = 8192;
/** What a byte costs a review, with the patterns that are compiled. */
const BYTE_STEPS = 20;
/** A repair reads the line again, so a file of nothing but faults gets only so many. */
const MAX_FIXES = 100;

/** What Apache does with the lines of a section. It reads those for `other methods` too, but applies none to a GET. */
type SectionUse = "read" | "other methods" | "skipped" | "unknown";

const METHOD_TEST = /^%\{REQUEST_METHOD\} *== *'(?!GET'|HEAD')[A-Z]+'$/;
const HEADER_TEST = /^(?:%\{HTTP:[\w-]+\} *[=!]= *'[\w ./:-]*'|-[nz] +%\{HTTP:[\w-]+\})$/i;

interface Section {
  readonly name: string;
  readonly line: Line;
  readonly use: SectionUse;
}

interface Reading {
  readonly draft: Draft;
  readonly faults: Fault[];
  readonly sections: Section[];
  readonly offersFixes: boolean;
}

export function readHtaccess(file: string, bytes: Uint8Array): Htaccess {
  return read(file, bytes, true);
}

function read(file: string, bytes: Uint8Array, offersFixes: boolean): Htaccess {
  charge(bytes.length * BYTE_STEPS);
  const all = linesOf(file, bytes);
  const reading: Reading = { draft: emptyDraft(file), faults: [], sections: [], offersFixes };
  const isComment = ({ text }: Line): boolean => text.startsWith("#");
  for (const [index, line] of all.entries()) {
    const use = reading.sections.at(-1)?.use ?? "read";
    try {
      if (line.size > MAX_LINE_BYTES) report(reading, line, syntaxFault("The line is longer than 8,191 bytes."));
      else if (!isComment(line)) readLine(reading, line, use);
    } catch (error) {
      if (!(error instanceof LineFault)) throw error;
      // Apache pairs the tags even of a section that it skips, and a quote does not hide one from it.
      if (use === "skipped" && error.rule === SYNTAX && /^["']?</.test(line.text)) {
        report(reading, line, error, undefined, "unknown");
        continue;
      }
      // The section has been reported already, and another server may read what this one skips.
      if (isParsed(use) || error.rule === UNSAFE || (use === "unknown" && error.rule === SYNTAX)) {
        report(reading, line, error, all[index - 1], use);
      }
    }
  }
  for (const { name, line, use } of reading.sections) {
    // Apache lets the end of the file close an `<IfModule>` that it reads, as it does one for the lack of an unknown module.
    if (use === "read" || (use === "unknown" && /^<IfModule\s+!/i.test(line.text))) continue;
    const fault = syntaxFault(`This section is never closed. Add ${quoteValue(`</${name}>`)}.`);
    // A server that has the module reads the file, so its answers stay unknown.
    if (use === "unknown" && /^ifmodule$/i.test(name)) reading.faults.push(faultOf(line, fault));
    else report(reading, line, fault);
  }
  reading.faults.sort((a, b) => a.line - b.line);
  const lines = all.filter((line) => !isComment(line)).map(writtenOf);
  if (reading.draft.unmodelled) {
    // All bytes that are not UTF-8 read as one character, so the text would hide an edit of them.
    const isGarbled = all.some((line) => !isComment(line) && hasUnreadableBytes(line));
    reading.draft.content = isGarbled ? bytes.join() : lines.map(({ text }) => `${text}\n`).join("");
  }
  const faults = reading.faults.map((fault) =>
    reading.draft.broken && fault.rule === UNSAFE ? asDormant(fault) : fault,
  );
  return {
    directives: reading.draft,
    faults: isUtf16(bytes) ? asEncodingFault(faults) : faults,
    comments: all.filter(isComment).map(writtenOf),
    lines,
  };
}

/** Gives an unsafe line that Apache does not run another identity, so that a change that wakes it introduces the error. */
function asDormant(fault: Fault): Fault {
  return { ...fault, subject: `dormant ${fault.subject}` };
}

function isParsed(use: SectionUse): boolean {
  return use === "read" || use === "other methods";
}

function isUtf16([first, second]: Uint8Array): boolean {
  return (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
}

/** No line of a UTF-16 file can be read, and one remedy mends them all. */
function asEncodingFault(faults: readonly Fault[]): Fault[] {
  const message =
    "This file is saved as UTF-16, which Apache cannot read, so every PURL in and below this folder would answer 500. Save it as UTF-8, with no byte-order mark.";
  const first = faults.find(({ rule }) => rule === SYNTAX);
  const others = faults.filter(({ rule }) => rule !== SYNTAX);
  return first ? [{ ...first, message, fix: undefined }, ...others] : others;
}

function readLine(reading: Reading, line: Line, use: SectionUse): void {
  if (line.text.includes("${") && line.text.lastIndexOf("}") > line.text.indexOf("${")) {
    throw unsafeFault(
      "`${…}`",
      "reads the server's own variables, or a map on its disk. A variable of the file is written `%{ENV:NAME}`",
    );
  }
  if (line.text.startsWith("<!--")) throw syntaxFault("A comment here starts with `#`, on each of its lines.");
  // Apache takes the quotes off a tag's first word, except to close an `<IfModule>` that it reads.
  const quotedTag = use === "read" ? /^(["'])(<\w+>?)\1/ : /^(["'])(<\/?\w+>?)\1/;
  const text = line.text.replace(quotedTag, "$2 ").replace(/ $/, "");
  if (/^<(?!<)/.test(text)) {
    readSection(reading, { ...line, text }, use);
    return;
  }
  const directive = readDirective(use === "read" ? reading.draft : emptyDraft(line.file), line);
  if (hasUnreadableBytes(line)) throw notModelled("A directive with bytes that are not UTF-8 text");
  // Only the requests that reach this line are unknown, so the rest of the file still counts.
  const message = directive && use === "read" ? whyUnmodelled(directive) : undefined;
  if (message) reading.faults.push(faultOf(line, new LineFault(NOT_MODELLED, message)));
}

function readSection({ sections, faults }: Reading, line: Line, outer: SectionUse): void {
  const [, slash, name = "", rest = ""] = /^<(\/?)([^\t-\r >]*)(.*)$/s.exec(line.text) ?? [];
  if (slash) {
    const open = sections.at(-1);
    if (open?.name.toLowerCase() !== name.toLowerCase())
      throw syntaxFault(`${quoteValue(line.text)} closes no open section.`);
    sections.pop();
    // Where Apache skips a section, it reads only the first word of the closing line.
    if (rest !== ">" && !(outer === "skipped" && /^>[\t-\r ]/.test(rest)))
      throw syntaxFault("The line must end at its `>`. A comment needs a line of its own.");
    return;
  }
  const kind = name.toLowerCase();
  const tag = quoteValue(`<${name}>`);
  if (
    !/^(?:if(?:module|define|version|directive|section|file)?|else(?:if)?|files(?:match)?|limit(?:except)?|require(?:all|any|none))$/.test(
      kind,
    )
  ) {
    const isServers = /^(?:(?:directory|location|proxy)(?:match)?|virtualhost)$/.test(kind);
    if (isServers) sections.push({ name, line, use: "unknown" });
    throw syntaxFault(
      isServers
        ? `${tag} may stand only in the server's own configuration.`
        : `${tag} is not a section that Apache knows.`,
    );
  }
  const argument = rest.slice(0, Math.max(0, rest.lastIndexOf(">"))).replace(/^[\t-\r ]+/, "");
  const own = kind === "ifmodule" ? moduleUse(argument) : kind === "if" ? expressionUse(argument) : "unknown";
  sections.push({ name, line, use: isParsed(outer) && own !== "read" ? own : outer });
  if (!rest.includes(">") && rest !== "") throw syntaxFault("The line must end in `>`.");
  if (kind === "iffile" || (/^(?:else)?if$/.test(kind) && !isHarmlessExpression(argument.replace(/^"(.*)"$/s, "$1")))) {
    throw unsafeFault("This test", "may read the server's disk");
  }
  if (isParsed(outer)) checkSection(line, name, argument);
  if (own === "unknown")
    throw notModelled(kind === "ifmodule" ? `Whether the server has ${quoteValue(argument)}` : tag);
  if (own === "other methods" && outer === "read")
    faults.push(faultOf(line, notModelled("What this section does to requests other than `GET`")));
}

/** The usual section for a CORS preflight tests the method and some headers, in a form that Apache is sure to read. */
function expressionUse(argument: string): SectionUse {
  const tests = /^"(.*)"$/.exec(argument)?.[1]?.split(/ *&& */) ?? [];
  const isSimple = tests.every((test) => METHOD_TEST.test(test) || HEADER_TEST.test(test));
  return isSimple && tests.some((test) => METHOD_TEST.test(test)) ? "other methods" : "unknown";
}

function moduleUse(argument: string): SectionUse {
  const [, not, file, symbol] = /^(!?)(?:mod_(\w+)\.c|(\w+)_module)[\t ]*$/.exec(argument) ?? [];
  if (!MODULES.includes(file ?? symbol ?? "")) return "unknown";
  return not ? "skipped" : "read";
}

function report(reading: Reading, line: Line, fault: LineFault, previous?: Line, use: SectionUse = "read"): void {
  const { draft, faults } = reading;
  const isSound = (text: string): boolean => read(line.file, new TextEncoder().encode(text), false).faults.length === 0;
  const wantsFix =
    fault.rule === SYNTAX && reading.offersFixes && faults.length < MAX_FIXES && line.size <= MAX_LINE_BYTES;
  const found = faultOf(line, fault, wantsFix ? repairLine(line, previous, isSound) : undefined);
  const doubt =
    fault.rule === SYNTAX && use === "unknown" ? " Apache may skip this section, and then it does no harm yet." : "";
  faults.push(
    fault.rule === UNSAFE && use === "skipped" ? asDormant(found) : { ...found, message: found.message + doubt },
  );
  if (use === "skipped") return;
  const cause = { file: line.file, line: found.line, message: fault.message };
  if (fault.rule === SYNTAX && isParsed(use)) draft.broken ??= cause;
  else draft.unmodelled ??= cause;
}

function faultOf(line: Line, { rule, message: cause, at = line }: LineFault, fix?: Fix): Fault {
  const message = {
    [SYNTAX]: `Apache cannot read this line, so every PURL in and below this folder would answer 500. ${oddCharacter(line)}${cause}`,
    [UNSAFE]: `${cause} A file here may only redirect, so this is not allowed.`,
    [NOT_MODELLED]: `${cause} What Apache will answer cannot be told, so an admin must check it.`,
  }[rule];
  return { rule, file: line.file, line: at.line, column: at.column, message, subject: line.text, ...(fix && { fix }) };
}
