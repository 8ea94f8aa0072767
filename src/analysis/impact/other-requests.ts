// The comparison covers GET requests over HTTP/1.1, on the service's own scheme and host. A hand-written line can single
// out others, such as those over plain HTTP, so a change to such a line is not proven.
import type { RewriteCond, Written } from "../../model/directives.ts";
import type { Folder, Routing } from "../../model/routing.ts";
import { hasAssumedValue } from "../../model/variables.ts";
import { quotePlace, quoteValue } from "../../text/quote.ts";

/** One sentence for each file in which such a line is added, edited or removed. */
export function uncomparedRequests(base: Routing, head: Routing): string[] {
  const reasons: string[] = [];
  head.folders.forEach((folder, path) => {
    const old = base.folders.get(path);
    if (old === folder) return;
    const [before, after] = [linesIn(old), linesIn(folder)];
    const line = firstMissing(after, before) ?? firstMissing(before, after);
    if (!line) return;
    reasons.push(
      `${quotePlace(line)} tests a request's method, protocol, scheme or host. Only \`GET\` requests over HTTP/1.1 to ${quoteValue(head.origin)} were compared.`,
    );
  });
  return reasons;
}

/** The lines of a folder's own file that make such a test. */
function linesIn(folder: Folder | undefined): Written[] {
  const { rewriting, setEnvIfs = [] } = folder?.directives?.own ?? {};
  const isSuchTest = ({ template }: RewriteCond): boolean =>
    template.some((part) => part.kind === "variable" && hasAssumedValue(part.name));
  const rules = (rewriting?.rules ?? []).filter(({ conditions }) => conditions.some(isSuchTest));
  return [
    ...rules.map((rule) => ({ ...rule, text: [...rule.conditions, rule].map(({ text }) => text).join("\n") })),
    ...setEnvIfs.filter(({ attribute }) => hasAssumedValue(attribute.value)),
  ];
}

function firstMissing(lines: readonly Written[], others: readonly Written[]): Written | undefined {
  const texts = new Set(others.map(({ text }) => text));
  return lines.find(({ text }) => !texts.has(text));
}
