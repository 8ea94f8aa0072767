import type { Rule } from "../../model/rule.ts";
import { encodePath } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import { fileNameOf, isData } from "../file-types.ts";
import { isComplete, redirectsOf, targetFix, type WrittenRedirect } from "../redirects.ts";
import { BRANCHES } from "../target/forges.ts";
import { isOpenEnded } from "../target/prefix-slash.ts";
import { urlOf } from "../url.ts";
import {
  type Answering,
  ask,
  describeDirective,
  describeExample,
  directiveOf,
  type Example,
  exampleOf,
  examplesOf,
  matchOf,
} from "./examples.ts";
import { atWord, fileCheck, type HandWrittenFile } from "./file-check.ts";

export const TARGET_SLASH = fileCheck(
  {
    id: "target-slash",
    severity: "warning",
    title: "A target has a slash too few or too many",
    explanation:
      "A group is put into the target as it is. `^(.*)$` holds no first slash, so `https://example.org/abc$1` glues a name to its folder's, while `(/.*)` and `%{REQUEST_URI}` bring their own. Nothing can follow the name of a file such as `abc.owl`. A target that ends in `/v`, `=`, `_` or the like is meant to be continued, and is not reported.",
  },
  function* (file) {
    for (const redirect of redirectsOf(file.service, file.namespace)) {
      const directive = directiveOf(file, redirect.rule);
      if (!directive) continue;
      const mistake =
        joinMistake(redirect, () => examplesOf(file, directive)) ??
        writtenMistake(redirect) ??
        afterBareName(file, directive);
      if (!mistake) continue;
      const outcome = mistake.example ? describeExample(mistake.example) : describeDirective(file, directive);
      const fix = mistake.repair === undefined ? undefined : targetFix(redirect, mistake.repair, "Correct the slash");
      yield atWord(directive, redirect.target, `${outcome}, ${mistake.cause}`, fix);
    }
  },
);

interface Mistake {
  readonly cause: string;
  readonly example?: Example;
  /** The target as it should be written. */
  readonly repair?: string;
}

/** The places where a group continues a path in the target, each with what the group holds for the examples. */
function* joinsOf({ rule, destination }: WrittenRedirect, examples: () => readonly Example[]): Iterable<Join> {
  for (const { 0: group, index } of destination.matchAll(/(?<!\$\d)\$\d/g)) {
    const before = destination.slice(0, index);
    const { path, tail } = urlOf(before);
    // If the target has no path, the request would extend its host, which `open-redirect` reports.
    if (path === "" || tail.includes("#") || (tail !== "" && !/\/[\w-]+$/.test(tail))) continue;
    const values = examples().flatMap((example) => valueIn(rule, Number(group[1]), example) ?? []);
    if (values.length > 0) yield { before, group, after: destination.slice(index + 2), values };
  }
}

interface Join {
  readonly before: string;
  readonly group: string;
  readonly after: string;
  readonly values: readonly GroupValue[];
}

interface GroupValue {
  readonly example: Example;
  readonly text: string;
  readonly followsSlash: boolean;
}

function valueIn({ pattern }: Rule, index: number, example: Example): GroupValue | undefined {
  const { path } = example.request;
  const text = matchOf(pattern, path)?.[index];
  return text ? { example, text, followsSlash: path[path.lastIndexOf(text) - 1] === "/" } : undefined;
}

function joinMistake(redirect: WrittenRedirect, examples: () => readonly Example[]): Mistake | undefined {
  if (isComplete(redirect) || redirect.destination.includes("$9")) return undefined;
  for (const join of joinsOf(redirect, examples)) {
    const { tail } = urlOf(join.before);
    const mistake = (tail === "" ? (afterFile(join) ?? doubled(redirect, join)) : undefined) ?? glued(redirect, join);
    if (mistake) return mistake;
  }
  return undefined;
}

function afterFile({ before, values }: Join): Mistake | undefined {
  if (!isData(fileNameOf(before.replace(/\/$/, "")))) return undefined;
  const added = values.find(({ text, followsSlash }) => (followsSlash || before.endsWith("/")) && /^\w/.test(text));
  return added && { example: added.example, cause: "with more after the name of a file. End the target at that name." };
}

function doubled({ target: { value } }: WrittenRedirect, { before, group, values }: Join): Mistake | undefined {
  if (!before.endsWith("/") || !values.every(({ text }) => text.startsWith("/"))) return undefined;
  const isCertain = value.split(group).length === 2 && value.includes(`/${group}`);
  return {
    example: values[0]?.example,
    repair: isCertain ? value.replace(`/${group}`, () => group) : undefined,
    cause: "with two slashes in a row, since what is filled in starts with one. Delete the other.",
  };
}

function glued({ target: { value } }: WrittenRedirect, { before, group, after, values }: Join): Mistake | undefined {
  const name = values.find(({ text, followsSlash }) => followsSlash && /^[a-z]/i.test(text));
  const { path } = urlOf(before);
  const cause = (place: string): string => `with two names run together. Put a \`/\` ${place}.`;
  if (name && /^(?:index|ontology)[.-]/.test(after) && values.every(({ text }) => /\w$/.test(text))) {
    return { example: name.example, cause: cause(`after ${quoteValue(group)}`) };
  }
  // A name before a group and an extension is often the start of a file's name, as in `figure$1.png`.
  const isFolder = after === "" || after.startsWith("/") || BRANCHES.includes(fileNameOf(path).stem);
  if (!name || !isFolder || isOpenEnded(before)) return undefined;
  if (!value.includes(group)) return { example: name.example, cause: cause("at the end of the target") };
  const isCertain = value.split(group).length === 2 && !fileNameOf(path).type;
  const repair = isCertain ? value.replace(group, () => `/${group}`) : undefined;
  return { example: name.example, repair, cause: cause(`before ${quoteValue(group)}`) };
}

/** In `^docs(.*)$` the group takes the slash after the name, and the samples of the pattern have none there. */
function afterBareName(file: HandWrittenFile, directive: Answering): Mistake | undefined {
  if (!("flags" in directive) || !directive.target.value.endsWith("/$1")) return undefined;
  const name = /^\^?([\w/-]*[a-z]{3})\(\.[*+]\)\$?$/.exec(directive.pattern.value)?.[1];
  const usual = name === undefined ? undefined : exampleOf(file, directive);
  const example =
    usual && ask(file.service, { ...usual.request, path: encodePath(`${file.folder.path}/${name}/example`) });
  if (!example?.applied.includes(directive) || !example.location?.endsWith("//example")) return undefined;
  return { example, cause: `with two slashes in a row. Write ${quoteValue(`${name}/?`)} in the pattern.` };
}

function writtenMistake({ url, destination, target: { value } }: WrittenRedirect): Mistake | undefined {
  // Some services take a whole URL in their path. `backreference` reports a group that leaves a gap.
  const hasGap = /\/\$\d\//.test(value) && !/\$\d/.test(url.path);
  if (/(?<!:|%3A)\/\//i.test(url.path) && !url.host.endsWith(":") && !hasGap) {
    const repair = value.replace(/^([^?#]*?[^:/])\/\/+/, "$1/");
    return { cause: "with two slashes in a row. Delete one.", repair: repair === value ? undefined : repair };
  }
  const [, variable = "", name] = /^(%\{ENV:\w+\})([a-z][\w.-]+)/i.exec(value) ?? [];
  if (
    name !== undefined &&
    /[a-z0-9]$/i.test(destination.split(name)[0] ?? "") &&
    destination.split(name).length === 2
  ) {
    return { cause: `with two names run together. Put a \`/\` after ${quoteValue(variable)}.` };
  }
  if (url.tail !== "" || !url.path.endsWith("/") || !fileNameOf(url.path.slice(0, -1)).type) return undefined;
  return { cause: "with a slash after the name of a file. Delete it." };
}
