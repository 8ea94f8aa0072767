import { groupBy } from "../cache.ts";
import { comment, field, item, list, paragraphs } from "../formats/yaml/write/write-yaml.ts";
import { DEFAULT_STATUS, isRedirect, statusName } from "../model/status.ts";
import { schemaHint } from "../scaffold/project-template.ts";
import {
  type Draft,
  type DraftBranch,
  type DraftEntry,
  type DraftReply,
  type Observation,
  repliesOf,
} from "./draft.ts";

/** The comments that stand above what came from a line of the source. Each is given out once. */
type Comments = (line?: number) => string[];

/** A draft as YAML, laid out as people write it. `base` is the path of its space. */
export function projectText(file: string, base: string, draft: Draft): string {
  const { idspace, owners, entries } = draft;
  const literals = entries.filter(({ kind }) => kind !== "regex");
  const isStrict = (entry: DraftEntry): boolean => entry.caseSensitive && /[A-Za-z]/.test(entry.source);
  const caseSensitive = literals.filter(isStrict).length > literals.filter((entry) => !entry.caseSensitive).length;
  const comments = commentsOf(draft);
  const items = entries.map((entry) => {
    const ownCase = entry.kind !== "regex" && (caseSensitive ? !entry.caseSensitive : isStrict(entry));
    return [...comments(entry.line), ...item(entryLines(entry, ownCase, base, comments))];
  });
  return paragraphs([
    [schemaHint(file, "project"), ...draft.header.map(comment)],
    [
      ...field("idspace", idspace),
      ...field("base_redirect", draft.baseRedirect),
      ...field("trailing_slash", draft.trailingSlash || undefined),
      ...field("case_sensitive", caseSensitive || undefined),
      ...field("cors", draft.cors || undefined),
    ],
    owners.length > 0 ? ["# Proposed from the GitHub logins that the original names.", ...field("owners", owners)] : [],
    ...items.map((lines, at) => (at === 0 ? ["entries:", ...lines] : lines)),
    comments(Infinity),
  ]);
}

/** The position of the entry that a line of such a text belongs to, or -1. */
export function entryAt(text: string, line: number): number {
  return text.split("\n", line).filter((each) => /^- (?:exact|prefix|regex): /.test(each)).length - 1;
}

function entryLines(entry: DraftEntry, ownCase: boolean, base: string, comments: Comments): string[] {
  const { branches, fallback, otherwise, queries = [], tests = [] } = entry;
  const status = (fallback ?? branches.find((branch) => isRedirect(branch.status)))?.status ?? DEFAULT_STATUS;
  const inherited = isRedirect(status) ? status : DEFAULT_STATUS;
  const implied = branches.length === 0 || otherwise === (fallback ? "default" : "not acceptable");
  const choices = branches.flatMap((branch) => [...comments(branch.line), ...item(branchLines(branch, inherited))]);
  return [
    ...field(entry.kind, entry.source),
    ...field("query", queries.length > 1 ? queries : queries[0]),
    ...field("case_sensitive", ownCase ? entry.caseSensitive : undefined),
    ...field("keep_escapes", entry.keepsEscapes || undefined),
    ...list("negotiate", choices),
    ...comments(fallback?.line),
    ...replyLines(fallback ?? { status }, DEFAULT_STATUS),
    ...field("otherwise", implied ? undefined : otherwise),
    ...list(
      "tests",
      tests.flatMap((test) => item(testLines(test, base, branches.length > 0 ? inherited : status))),
    ),
  ];
}

function branchLines(branch: DraftBranch, inherited: number): string[] {
  const { accept, browsers } = branch;
  const fitsALine = accept.length > 1 && accept.every((type) => /^[a-z][^*]*$/.test(type));
  return [
    ...(fitsALine ? [`accept: [${accept.join(", ")}]`] : field("accept", accept.length > 1 ? accept : accept[0])),
    ...field("browsers", browsers || undefined),
    ...replyLines(branch, inherited),
  ];
}

function replyLines({ replacement, status }: DraftReply, usual: number): string[] {
  return [...field("replacement", replacement), ...field("status", status === usual ? undefined : statusName(status))];
}

function testLines({ request, answer }: Observation, base: string, usual: number): string[] {
  return [
    ...field("from", request.path.slice(base.length)),
    ...field("accept", request.accept),
    ...field("browser", request.userAgent === undefined ? undefined : true),
    ...field("to", answer.location),
    ...field("status", answer.status === usual && answer.location ? undefined : statusName(answer.status)),
  ];
}

function commentsOf({ comments, entries }: Draft): Comments {
  const anchors = entries.flatMap((entry) => [entry, ...repliesOf(entry)]).flatMap(({ line }) => line ?? []);
  anchors.sort((a, b) => a - b);
  const waiting = groupBy(comments, ({ line }): number | undefined => anchors.find((each) => each >= line) ?? Infinity);
  return (line) => {
    const found = waiting.get(line) ?? [];
    waiting.delete(line);
    return found.map(({ message }) => comment(message));
  };
}
