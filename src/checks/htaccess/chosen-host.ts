// Finds the rules in which a header, the query or a variable chooses the host. `open-redirect` proves the same for groups.

import { intern } from "../../cache.ts";
import type { RewriteRule, TemplatePart } from "../../model/directives.ts";
import type { Problem } from "../../model/problem.ts";
import { type Request, withHeader } from "../../model/request.ts";
import type { Folder } from "../../model/routing.ts";
import { sourceOf } from "../../model/variables.ts";
import { parse } from "../../pattern/parse.ts";
import { samplesOf } from "../../pattern/sample.ts";
import { encodePath } from "../../text/bytes.ts";
import { quoteValue } from "../../text/quote.ts";
import { urlOf } from "../url.ts";
import { ask, attemptsAt, type Example, exampleOf, pathsFor } from "./examples.ts";
import { atWord, type HandWrittenFile } from "./file-check.ts";

/** Stands for a host, or a namespace, that a request chooses. */
export const ELSEWHERE = "elsewhere";
const HOST = `${ELSEWHERE}.example`;
/** What a request would supply as a whole target, as its host, and after a host that has no slash behind it. */
const HOSTS = [`https://${HOST}/`, HOST, `.${HOST}`, `@${HOST}`, ELSEWHERE];
const MAX_INPUTS = 10;

export function* hostsFromHeaders(file: HandWrittenFile): Iterable<Problem> {
  for (const rule of file.rules) {
    if (!mayChooseHost(file, rule)) continue;
    for (const { example, header } of probesOf(file, rule, HOSTS)) {
      if (!example.applied.includes(rule) || !urlOf(example.location ?? "").host.includes(ELSEWHERE)) continue;
      const message = `A request can choose the host that it is sent to: ${quoteValue(example.request.path)}${header} would go to ${quoteValue(example.location ?? "")}. Write the host in full, with a \`/\` before anything from the request.`;
      yield atWord(rule, rule.target, message);
      break;
    }
  }
}

const inexactTargets = new WeakMap<Folder, ReadonlySet<unknown>>();

/** Whether something that the compiled rules cannot follow stands before the end of the host. */
export function mayChooseHost({ folder }: HandWrittenFile, rule: RewriteRule): boolean {
  const { template = [] } = rule;
  const first = template.findIndex(({ kind }) => kind !== "text");
  const start = template.slice(0, first).map((part) => ("text" in part ? part.text : ""));
  if (first < 0 || /^(?:\/|\w+:\/\/[^/?#]+[/?#])/.test(start.join(""))) return false;
  const inexact = intern(
    inexactTargets,
    folder,
    () =>
      new Set(folder.rules.filter(({ action }) => action.dependsOn !== undefined).map(({ origin }) => origin.target)),
  );
  return inexact.has(rule.target);
}

/** The headers and the query that the file reads, each with the pattern that it is tested against. */
function inputsOf({ folder, rules }: HandWrittenFile, rule: RewriteRule): { name: string; regex: string }[] {
  const nameOf = (part: TemplatePart): string[] => {
    const source = part.kind === "variable" ? sourceOf(part.name, folder.directives.server) : undefined;
    if (source?.kind === "request" && source.part === "line") return ["query"];
    return source?.kind === "input" ? [source.input] : [];
  };
  // Another rule may pass a part of the request on in a variable.
  const sources = [rule, ...rules.filter(({ flags }) => flags.variables)];
  const templates = [rule.template ?? [], ...sources.flatMap(({ flags }) => flags.variables ?? [])];
  return [
    ...templates
      .flat()
      .flatMap(nameOf)
      .map((name) => ({ name, regex: ".+" })),
    ...sources
      .flatMap(({ conditions }) => conditions)
      .flatMap(({ template, test }) =>
        test.kind === "regex" ? template.flatMap(nameOf).map((name) => ({ name, regex: test.regex })) : [],
      ),
    ...folder.directives.setEnvIfs
      .filter(({ assignments }) => assignments.some(({ value = [] }) => value.some(({ kind }) => kind === "group")))
      .map(({ attribute: { value }, regex }) => ({
        name: /^request_uri$/i.test(value) ? "path" : `header:${value.toLowerCase()}`,
        regex,
      })),
  ].slice(0, MAX_INPUTS);
}

export interface Probe {
  readonly example: Example;
  /** The words for the header that carries the value, to follow the path in a message. Empty if none does. */
  readonly header: string;
}

/** Requests for the rule that bring in each of these values, through each part of a request that the file reads. */
export function* probesOf(file: HandWrittenFile, rule: RewriteRule, values: readonly string[]): Iterable<Probe> {
  const probe = (request: Request, header = ""): Probe => ({ example: ask(file.service, request), header });
  const [attempt] = attemptsAt(file, rule);
  // A request that the rule applies to already meets its other conditions.
  const usual = (exampleOf(file, rule) ?? attempt)?.request ?? {
    path: encodePath(pathsFor(file, rule)[0] ?? `${file.folder.path}/`),
  };
  const inputs = [...inputsOf(file, rule), { name: "rest", regex: rule.regex }];
  for (const { name, regex } of inputs) {
    const texts = values.flatMap((value) => samplesOf(parse(regex).syntax, [value]));
    for (const text of new Set(texts.filter((each) => each.includes(ELSEWHERE)))) {
      if (name === "query") yield probe({ ...usual, path: `${usual.path.replace(/\?.*/s, "")}?${text}` });
      else if (name.startsWith("header:")) {
        const header = name.slice("header:".length);
        yield probe(withHeader(usual, header, text), `, with the header ${quoteValue(`${header}: ${text}`)},`);
      } else {
        const isWhole = name === "path" && text.startsWith(`${file.folder.path}/`);
        yield probe({ ...usual, path: encodePath(isWhole ? text : `${file.folder.path}/${text}`) });
      }
    }
  }
}
