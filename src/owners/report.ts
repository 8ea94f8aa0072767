import { count, visible } from "../text/quote.ts";
import type { Candidate, OwnerSuggestion, Work } from "./suggest.ts";

export function suggestionsAsText(suggestions: readonly OwnerSuggestion[], written: readonly string[]): string {
  const helped = suggestions.filter(({ proposed }) => proposed.length > 0);
  const orphans = suggestions.filter(
    ({ owners, guessed = [], proposed }) => owners.length + guessed.length + proposed.length === 0,
  );
  const next = written.length > 0 ? `Files changed: ${written.length}. Read the diff before you commit it.` : undefined;
  const sections = [
    [`Owners to propose for ${helped.length} of ${suggestions.length} projects.`],
    ...suggestions.map(linesOf),
    orphans.length > 0
      ? [`No owner, and no login to propose: ${orphans.map(({ project }) => project).join(", ")}`]
      : [],
    helped.length > 0 ? [next ?? "No file was changed. --write adds the proposed owners."] : [],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(visible).join("\n"))
    .join("\n\n");
}

function linesOf({ file, owners, guessed = [], proposed, unidentified }: OwnerSuggestion): string[] {
  if (proposed.length + unidentified.length === 0) return [];
  const dropped = guessed.filter((name) => !proposed.some(({ login }) => login.toLowerCase() === name.toLowerCase()));
  return [
    owners.length > 0 ? `${file} (owned by ${owners.join(", ")})` : file,
    ...proposed.flatMap((each) =>
      evidenceOf(`+ ${each.login}${each.id === undefined ? "" : ` (id ${each.id})`}`, each),
    ),
    ...unidentified.flatMap((each) => evidenceOf("? login unknown", each)),
    ...(proposed.length > 0 ? dropped : []).map(
      (login) => `  - ${login}: listed in prose, which an owners line overrides`,
    ),
  ];
}

function evidenceOf(who: string, { contact, listed, work, spellings }: Candidate): string[] {
  const reasons = [
    ...(contact ? ["the registry's contact"] : []),
    ...(listed ? ["listed in the README or a comment"] : []),
    ...(work ? [describe(work)] : []),
  ];
  const lines = spellings.map(({ name, email }) => `      ${name} <${email}>`);
  return [`  ${who}: ${reasons.join("; ")}`, ...lines];
}

function describe({ commits, of, first, last, created }: Work): string {
  const period = first === last ? `on ${first}` : `from ${first} to ${last}`;
  return `${created ? "created the file; " : ""}${commits} of ${count(of, "commit")}, ${period}`;
}
