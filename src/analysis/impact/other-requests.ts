// The comparison covers GET requests over HTTP/1.1, on the service's own scheme and host. A hand-written line can single
// out others, such as those over plain HTTP, so a change to such a line is not proven.
import type { Written } from "../../model/directives.ts";
import { type Folder, type Routing, unsharedFolders } from "../../model/routing.ts";
import { hasAssumedValue } from "../../model/variables.ts";
import { foldCase } from "../../text/bytes.ts";
import { quotePlace, quoteValue } from "../../text/quote.ts";

/** One sentence for each file in which such a line is added, edited or removed. */
export function uncomparedRequests(base: Routing, head: Routing): string[] {
  const reasons: string[] = [];
  for (const folder of unsharedFolders(head, base)) {
    const old = base.folders.get(folder.path);
    if (old === folder) continue;
    const [before, after] = [linesIn(old), linesIn(folder)];
    const line = firstMissing(after, before) ?? firstMissing(before, after);
    if (!line) continue;
    reasons.push(
      `${quotePlace(line)} tests a request's method, protocol, scheme or host. Only \`GET\` requests over HTTP/1.1 to ${quoteValue(head.origin)} were compared.`,
    );
  }
  return reasons;
}

/** The lines of a folder's own file that make such a test, or that set or test a variable which holds its outcome. */
function linesIn(folder: Folder | undefined): Written[] {
  const { own, rewriting, setEnvIfs = [] } = folder?.directives ?? {};
  const variables = new Set<string>();
  const isOutcome = (name: string): boolean => variables.has(foldCase(name).replace(/^(?:redirect_)+/, ""));
  const lines: Written[] = [];
  function visit(line: Written, isTest: boolean, assigned: readonly string[]): void {
    if (!isTest && !assigned.some(isOutcome)) return;
    for (const name of isTest ? assigned : []) variables.add(foldCase(name));
    if (line.file === own?.file) lines.push(line);
  }
  for (const line of setEnvIfs) {
    const { value } = line.attribute;
    visit(
      line,
      hasAssumedValue(value) || isOutcome(value),
      line.assignments.map(({ name }) => name),
    );
  }
  for (const rule of rewriting?.rules ?? []) {
    const {
      conditions,
      flags: { variables: assignments = [] },
    } = rule;
    const parts = [...conditions.map(({ template }) => template), ...assignments].flat();
    const isTest = parts.some(
      (part) => part.kind === "variable" && (hasAssumedValue(part.name) || isOutcome(part.name.replace(/^env:/i, ""))),
    );
    const assigned = assignments.map(([first]) => (first?.kind === "text" ? first.text.replace(/^!|:.*/gs, "") : ""));
    visit({ ...rule, text: [...conditions, rule].map(({ text }) => text).join("\n") }, isTest, assigned);
  }
  return lines;
}

function firstMissing(lines: readonly Written[], others: readonly Written[]): Written | undefined {
  const texts = new Set(others.map(({ text }) => text));
  return lines.find(({ text }) => !texts.has(text));
}
