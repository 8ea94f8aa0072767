// Checks `Header`. A header changes no status or target, so nothing of it is kept.
import { quoteValue } from "../../text/quote.ts";
import { isHarmlessHeader } from "./allow-list.ts";
import { plainText, refuseExpression } from "./check-expression.ts";
import { checkAll, checkRegex, FAILING, LineFault, notModelled, syntaxFault, unsafeFault } from "./line-fault.ts";
import { hasControlCharacter, type Word } from "./read-lines.ts";

export function checkHeader(words: readonly Word[]): void {
  const [action, name, ...rest] = /^(?:always|onsuccess)$/i.test(words[0]?.value ?? "") ? words.slice(1) : words;
  const usage = 'Write `Header set NAME "VALUE"`, with the value in quotes.';
  const verb = action?.value.toLowerCase() ?? "";
  const isKnown = /^(?:set|setifempty|add|append|merge|unset|echo|note|edit\*?)$/.test(verb);
  if (!isKnown)
    throw syntaxFault(`${quoteValue(action?.value ?? "")} is nothing that \`Header\` can do. ${usage}`, action);
  const count = /^(?:unset|echo)/.test(verb) ? 0 : verb.startsWith("edit") ? 2 : 1;
  const clause = rest[count];
  if (rest.length < count) throw syntaxFault(`The header has no value. ${usage}`);
  if (rest.length > count + 1 || (clause && !/^(?:early$|env=(?!!?$)|expr=)/i.test(clause.value))) {
    throw syntaxFault(`The line has too many words. ${usage}`, clause);
  }
  if (verb === "echo" || !isHarmlessHeader(name?.value.replace(/:.*/s, "") ?? "")) {
    throw unsafeFault(
      `The header ${quoteValue(name?.value ?? "")}`,
      "may change where browsers go, or what they keep",
      name,
    );
  }
  const value = count > 0 ? rest[count - 1] : undefined;
  const pattern = count === 2 ? rest[0] : undefined;
  // mod_headers turns `\r` and `\n` into line ends.
  const sent = value && { ...value, value: value.value.replaceAll("\\\\", "").replace(/\\[rn]/, "\n") };
  checkAll(
    () => value && checkFormat(value),
    () => verb !== "note" && checkHeaderValue(sent),
    () => clause && /^expr=/i.test(clause.value) && refuseExpression({ ...clause, value: clause.value.slice(5) }),
    () => pattern && checkRegex(pattern.value, pattern),
  );
  // No check sees this pattern, so an exponential one would pass.
  if (pattern) throw notModelled("The pattern of `Header edit`", pattern);
}

/** Apache reads such a line, and then refuses to send an answer that has the header. */
export function checkHeaderValue(value: Word | undefined): void {
  if (value && hasControlCharacter(value))
    throw new LineFault(FAILING, "A header's value cannot hold a line end or a control character.", value);
}

function checkFormat(value: Word): void {
  if (value.value.startsWith("expr=")) {
    // The answer to a preflight usually repeats a header of its request, which is the one expression that is modelled.
    plainText({ ...value, value: value.value.replace(/^expr=%\{HTTP:[\w-]+\}$/i, "") });
    return;
  }
  const [format] = /%(?:\{[^}]*\}?)?.?/s.exec(value.value.replace(/%%|%$/g, "")) ?? [];
  if (format === undefined) return;
  if (/[Dtlibes]$/.test(format)) throw unsafeFault(quoteValue(format), "shows the server's own state", value);
  throw syntaxFault(`Apache takes ${quoteValue(format)} in a header for a placeholder. Write \`%%\` for \`%\`.`, value);
}
