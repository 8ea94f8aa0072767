// Decides what Apache and the model are given of a stranger's `.htaccess`. Lines keep their numbers.
import { NOT_MODELLED, SYNTAX } from "../../formats/htaccess/line-fault.ts";
import { type Htaccess, readHtaccess } from "../../formats/htaccess/read-htaccess.ts";
import type { Written } from "../../model/directives.ts";
import { decodeText } from "../../text/decode.ts";
import type { Remark } from "../refusal.ts";

export interface Loaded {
  readonly text: string;
  /** Why the namespace is left out. */
  readonly reason?: Remark;
  readonly notes: readonly Remark[];
  readonly comments: readonly Remark[];
  readonly cors: boolean;
}

/** Directives that bear on no redirect. They are accepted whatever they say, and kept from Apache. */
const IDLE =
  /^(?:(?:Header|ForceType|Add(?:Type|Encoding|Language|OutputFilterByType)|Default(?:Type|Language)|Remove(?:Type|Handler|Charset)|Index(?:Options|Ignore)|Expires(?:Active|Default|ByType)|LanguagePriority|MultiviewsMatch|AcceptPathInfo|FileETag|Order|Satisfy)\s.*|Options\s.*(?:ExecCGI|Includes|All).*|Allow\s+from\s+all|Check(?:Spelling|CaseOnly)\s+off)$/is;
const CORS = /^Header\s.*\b(?:set|add|append|merge)\s+["']?Access-Control-Allow-Origin:?["']?\s+["']?\*/i;
/** A section that no GET enters. */
const PREFLIGHT = /^<If\s+"%\{REQUEST_METHOD\}\s*==\s*'OPTIONS'\s*(?:&&(?:(?!\|\||\bor\b).)*)?">$/i;
/** The flag `N` may start the rules over thousands of times. A request that needs more than this answers 500, and so differs. */
const MAX_ROUNDS = 30;
const NEXT_FLAG = /(?<=[[,])(?:N|next)(?:=\d*)?(?=(?:,[^\s[\]]*)?\]\s*$)/i;
const REENCODED = "Apache cannot read a file that is saved with a byte-order mark or as UTF-16. It was read as meant.";

export function loadFile(file: string, bytes: Uint8Array): Loaded {
  const decoded = decodeText(bytes);
  if ("cause" in decoded) return refusedFile(decoded.cause, decoded.line);
  const { text: written, form } = decoded;
  const original = readHtaccess(file, Buffer.from(written));
  const rows = written.split("\n");
  for (const { line, endLine } of idleLines(original)) rows.fill("", line - 1, endLine);
  for (const { line, endLine, flags } of original.directives.rewriting?.rules ?? []) {
    if ((flags.rounds ?? 0) > MAX_ROUNDS && line === endLine)
      rows[line - 1] = rows[line - 1]?.replace(NEXT_FLAG, `N=${MAX_ROUNDS}`) ?? "";
  }
  // A PURL service serves no files, so none may be chosen in place of a rule. The requests stand for HTTPS ones.
  if (/\s\+?MultiViews/i.test(written)) rows.push("", "Options -MultiViews");
  const text = `${rows.join("\n").replaceAll("%{HTTPS}", "on")}\n`;
  const fault = original.faults.find(({ rule }) => rule === SYNTAX) ?? faultIn(readHtaccess(file, Buffer.from(text)));
  if (fault) {
    // The folders below a refused file may rely on it to switch rewriting on.
    const [engine = ""] = /^[\t ]*RewriteEngine[\t ]+on\b/im.exec(written) ?? [];
    return { ...refusedFile(fault.message, fault.line), text: engine };
  }
  return {
    text,
    notes: form.bom || form.encoding !== "utf-8" ? [{ line: 1, message: REENCODED }] : [],
    comments: original.comments.map(({ line, text: comment }) => ({ line, message: comment.slice(1) })),
    cors: original.lines.some((line) => CORS.test(line.text)),
  };
}

export function refusedFile(message: string, line: number = 1): Loaded {
  return { text: "", reason: { line, message }, notes: [], comments: [], cors: false };
}

/** Idle directives, the sections that hold nothing else, and those for preflights or for modules that no PURL server has. */
function idleLines({ lines, faults }: Htaccess): Written[] {
  const idle = new Set(lines.filter(({ text }) => IDLE.test(text)));
  const open: number[] = [];
  for (const [index, { text }] of lines.entries()) {
    if (/^<\w/.test(text)) open.push(index);
    const section = text.startsWith("</") ? lines.slice(open.pop() ?? index, index + 1) : [];
    const [first, ...inner] = section.slice(0, -1);
    if (!first) continue;
    const isAbsent = /^<IfModule\s/i.test(first.text) && faults.some(({ line }) => line === first.line);
    const isPreflight = PREFLIGHT.test(first.text) && !/^<Else/i.test(lines[index + 1]?.text ?? "");
    if (isAbsent && first.text.includes("!")) idle.add(first).add(lines[index] as Written);
    else if (isAbsent || isPreflight || inner.every((line) => idle.has(line)))
      for (const line of section) idle.add(line);
  }
  return [...idle];
}

function faultIn({ faults, directives, lines }: Htaccess): Remark | undefined {
  // A variable of the server's own is empty in our Apache, unless the file sets it.
  const fault = faults.find(
    ({ rule, message, subject }) =>
      rule !== NOT_MODELLED || !/%\{ENV:/i.test(message) || /%\{(?!ENV:|HTTP[:_])/i.test(subject ?? ""),
  );
  if (fault) return fault;
  const garbled = lines.find(({ text }) => /[^\t-\r -~\x80-\uffff]/.test(text));
  if (garbled) return { line: garbled.line, message: "The line holds a control character." };
  let mayHaveMoved = directives.rewriting?.rules.some(({ flags }) => flags.rounds !== undefined) ?? false;
  for (const { line, flags, template, conditions } of directives.rewriting?.rules ?? []) {
    if ((flags.rounds ?? 0) > MAX_ROUNDS) return { line, message: "The flag `N` could keep the server busy." };
    const onDisk = conditions.find(({ test }) => test.kind === "file" || test.kind === "folder");
    if (onDisk && mayHaveMoved)
      return { line: onDisk.line, message: "After a rule without `L`, this could test for any file of the server's." };
    mayHaveMoved ||= template !== undefined && !flags.last && !flags.end;
  }
  return undefined;
}
