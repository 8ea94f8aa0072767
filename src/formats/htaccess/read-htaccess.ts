// The one reader of Apache's directives. It never throws: what it cannot read becomes a fault.
import { charge } from "../../meter.ts";
import type { FileDirectives, Written } from "../../model/directives.ts";
import type { Fault, Fix } from "../../model/problem.ts";
import { quoteValue } from "../../text/quote.ts";
import {
  checkAll,
  FAILING,
  LineFault,
  NOT_MODELLED,
  notModelled,
  SYNTAX,
  syntaxFault,
  UNSAFE,
  unsafeFault,
} from "./line-fault.ts";
import { type Draft, emptyDraft, readDirective } from "./read-directive.ts";
import { hasUnreadableBytes, type Line, linesOf, wordsOf, writtenOf } from "./read-lines.ts";
import { whyUnmodelled } from "./read-rewrite.ts";
import {
  CONDITIONAL,
  checkPlace,
  closeSection,
  mayClose,
  type Nesting,
  openSection,
  type SectionUse,
  tagOf,
} from "./read-section.ts";
import { oddCharacter, repairLine } from "./repair-line.ts";
import { arePassive } from "./unmodelled-syntax.ts";

export interface Htaccess {
  readonly directives: FileDirectives;
  /** What all the sections say that Apache may apply, but that the model does not follow. */
  readonly inSections?: FileDirectives;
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

interface Reading extends Nesting {
  readonly draft: Draft;
  inSections?: Draft;
  readonly faults: Fault[];
  /** The lines that may bear on a GET, and that the model does not follow. */
  readonly passedOver: Line[];
  readonly offersFixes: boolean;
}

export function readHtaccess(file: string, bytes: Uint8Array): Htaccess {
  return read(file, bytes, true);
}

function read(file: string, bytes: Uint8Array, offersFixes: boolean): Htaccess {
  charge(bytes.length * BYTE_STEPS);
  const all = linesOf(file, bytes);
  const reading: Reading = { draft: emptyDraft(file), faults: [], sections: [], passedOver: [], offersFixes };
  const isComment = ({ text }: Line): boolean => text.startsWith("#");
  for (const [index, line] of all.entries()) {
    const tag = tagOf(line);
    // Apache pairs the tags even of a section that it skips.
    const isUnpaired = tag?.startsWith("</") && !mayClose(reading, tag);
    const use = isUnpaired ? "read" : (reading.sections.at(-1)?.use ?? "read");
    try {
      if (line.size > MAX_LINE_BYTES) report(reading, line, syntaxFault("The line is longer than 8,191 bytes."));
      else if (!isComment(line)) readLine(reading, line, tag, use);
    } catch (error) {
      if (!(error instanceof LineFault)) throw error;
      if (isReported(error, use)) report(reading, line, error, all[index - 1], use);
    }
  }
  reportUnclosed(reading);
  reading.faults.sort((a, b) => a.line - b.line);
  const lines = all.filter((line) => !isComment(line)).map(writtenOf);
  if (reading.draft.unmodelled) {
    // The search for loops follows `FallbackResource` and `DirectoryIndex`, but not into a section.
    const { fallback, indexFiles } = reading.inSections ?? {};
    if (!fallback && !indexFiles && arePassive(reading.passedOver, all))
      reading.draft.unmodelled = { ...reading.draft.unmodelled, isPassive: true };
    // All bytes that are not UTF-8 read as one character, so the text would hide an edit of them.
    const isGarbled = all.some((line) => !isComment(line) && hasUnreadableBytes(line));
    reading.draft.content = isGarbled ? bytes.join() : lines.map(({ text }) => `${text}\n`).join("");
  }
  const faults = reading.faults.map((fault) =>
    reading.draft.broken && fault.rule === UNSAFE ? asDormant(fault) : fault,
  );
  return {
    directives: reading.draft,
    inSections: reading.inSections,
    faults: isUtf16(bytes) ? asEncodingFault(faults) : faults,
    comments: all.filter(isComment).map(writtenOf),
    lines,
  };
}

/** Gives an unsafe line that Apache does not run another identity, so that a change that wakes it introduces the error. */
function asDormant(fault: Fault): Fault {
  return { ...fault, subject: `dormant ${fault.subject}` };
}

function isReported({ rule }: LineFault, use: SectionUse): boolean {
  // Another server may read what this one skips.
  if (use === "skipped") return rule === UNSAFE;
  // A section that is not modelled has been reported as a whole.
  return rule !== NOT_MODELLED || use === "read" || use === "other methods";
}

function reportUnclosed(reading: Reading): void {
  // The end of the file closes an `<IfModule>` that Apache reads, and all that it reads within that.
  let isClosed = false;
  for (const { name, kind, line, own, use } of reading.sections) {
    // What the server is not known to have is more likely to be absent.
    if (CONDITIONAL.test(kind)) isClosed = own === "read" || /^\S+\s+!/.test(line.text);
    if (isClosed && use !== "skipped") continue;
    const fault = syntaxFault(`This section is never closed. Add ${quoteValue(`</${name}>`)}.`);
    // A server that has the module reads the file, so its answers stay unknown.
    if (use === "unknown" && CONDITIONAL.test(kind)) reading.faults.push(faultOf(line, fault));
    else report(reading, line, fault);
  }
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

function readLine(reading: Reading, line: Line, tag: string | undefined, use: SectionUse): void {
  if (line.text.includes("${") && line.text.lastIndexOf("}") > line.text.indexOf("${")) {
    throw unsafeFault(
      "`${…}`",
      "reads the server's own variables, or a map on its disk. A variable of the file is written `%{ENV:NAME}`",
    );
  }
  const { sections, faults } = reading;
  if (tag?.startsWith("</")) closeSection(reading, line, tag);
  else if (tag !== undefined && (use === "skipped" || !tag.startsWith("<<"))) {
    openSection(reading, line, tag);
    if (use === "read" && sections.at(-1)?.use === "other methods")
      faults.push(faultOf(line, notModelled("What this section does to requests other than `GET`")));
  } else if (use === "read") readInForce(reading, line);
  else if (use === "skipped") readDirective(emptyDraft(line.file), line);
  else readInSection(reading, line, use);
}

function readInForce({ draft, faults }: Reading, line: Line): void {
  const directive = readDirective(draft, line);
  if (hasUnreadableBytes(line)) throw notModelled("A directive with bytes that are not UTF-8 text");
  // Only the requests that reach this line are unknown, so the rest of the file still counts.
  const message = directive && whyUnmodelled(directive);
  if (message) faults.push(faultOf(line, new LineFault(NOT_MODELLED, message)));
}

function readInSection(reading: Reading, line: Line, use: SectionUse): void {
  if (use !== "other methods") reading.passedOver.push(line);
  reading.inSections ??= emptyDraft(line.file);
  const { inSections, sections } = reading;
  const name = wordsOf(line)[0]?.value ?? "";
  checkAll(
    // A `Require` that is refused still counts as one for its section.
    () => /^require$/i.test(name) && checkPlace(sections, "require", ""),
    () => readDirective(inSections, line),
    () => name !== "" && checkPlace(sections, name.toLowerCase(), quoteValue(name)),
  );
  if (hasUnreadableBytes(line)) throw notModelled("A directive with bytes that are not UTF-8 text");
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
  if (fault.rule === SYNTAX && use !== "unknown") draft.broken ??= cause;
  else draft.unmodelled ??= cause;
  // The search for loops stops by itself at a condition's expression, if it gets there.
  if (!/^RewriteCond\s+expr\s/i.test(line.text)) reading.passedOver.push(line);
}

function faultOf(line: Line, { rule, message: cause, at = line }: LineFault, fix?: Fix): Fault {
  const message = {
    [SYNTAX]: `Apache cannot read this line, so every PURL in and below this folder would answer 500. ${oddCharacter(line)}${cause}`,
    [FAILING]: `Whatever this line applies to would answer 500. ${oddCharacter(line)}${cause}`,
    [UNSAFE]: `${cause} A file here may only redirect, so this is not allowed.`,
    [NOT_MODELLED]: `${cause} What Apache will answer cannot be told, so an admin must check it.`,
  }[rule];
  return { rule, file: line.file, line: at.line, column: at.column, message, subject: line.text, ...(fix && { fix }) };
}
