// Finds real requests that show what a hand-written directive does. Each answer comes from running the directives.

import { type Witness, witnessesFor } from "../../analysis/solve.ts";
import { intern, memoise } from "../../cache.ts";
import type { Service } from "../../formats/format.ts";
import { charge } from "../../meter.ts";
import { BROWSER, UNLISTED_TYPE } from "../../model/clients.ts";
import type { Redirect, RewriteCond, RewriteRule } from "../../model/directives.ts";
import type { LoopSearch, TraceStep } from "../../model/exchange.ts";
import { type Client, encodeRequest, type Request } from "../../model/request.ts";
import { foldersFor, type Routing } from "../../model/routing.ts";
import type { Rule } from "../../model/rule.ts";
import { type Run, runDirectives } from "../../model/run-directives.ts";
import { UNKNOWN_STATUS } from "../../model/status.ts";
import { sourceOf } from "../../model/variables.ts";
import { parse } from "../../pattern/parse.ts";
import { compilePattern, escapeLiteral, PatternError } from "../../pattern/pattern.ts";
import { naturalSample, samplesOf } from "../../pattern/sample.ts";
import { quoteValue } from "../../text/quote.ts";
import { mediaTypeWithLetters } from "../file-types.ts";
import { describeAnswer, describeRequest } from "../messages.ts";
import { type HandWrittenFile, handWrittenFile } from "./file-check.ts";

export interface Example extends Run {
  readonly request: Request;
  readonly loopSearch?: LoopSearch;
}

/** A directive that can answer a request. */
export type Answering = RewriteRule | Redirect;

const MAX_SAMPLES = 6;
const MAX_TYPES = 6;
const SAMPLE_BYTE_STEPS = 40;
const REQUEST_STEPS = 200;
/** What it costs to pass a rule, and to look for it among those that applied. */
const RULE_STEPS = 20;

/** A `+` between letters, as in `rdf+xml`, which a pattern reads as a repeat. */
export const BARE_PLUS = /(?<=[a-z])\+(?=[a-z(])/gi;

/** The groups of a match. A pattern that is invalid, or too slow on this text, counts as not matching. */
export function matchOf(regex: string, text: string): readonly (string | undefined)[] | undefined {
  try {
    return compilePattern(regex).exec(text);
  } catch (error) {
    if (error instanceof PatternError) return undefined;
    throw error;
  }
}

/** A few texts that a pattern matches, the most natural first. */
export function textsMatching(regex: string): readonly string[] {
  charge(regex.length * SAMPLE_BYTE_STEPS);
  return shapedTexts(regex)
    .filter((text) => matchOf(regex, text))
    .slice(0, MAX_SAMPLES);
}

const shapedTexts = memoise(10_000, (regex: string): readonly string[] => {
  // Under `(?i)` a sample would lose the author's capitals.
  const written = regex.replace(/^\(\?i\)/, "");
  try {
    compilePattern(written);
    const others = /[?*+|{[]/.test(written) ? samplesOf(parse(written).syntax, ["example", "", "1.0"]) : [];
    const natural = naturalSample(written);
    return [...new Set([natural.replace(/(?<![\d_A-Z])0+1\b/g, "1"), natural, ...others])];
  } catch (error) {
    if (error instanceof PatternError) return [];
    throw error;
  }
});

/** A condition's test as a pattern, where it is one on a text. */
export function regexOf({ test, noCase }: RewriteCond): string | undefined {
  if (test.kind === "equals") return `${noCase ? "(?i)" : ""}^${escapeLiteral(test.text)}$`;
  return test.kind === "regex" ? test.regex : undefined;
}

export function testsAccept({ template: [part, ...rest] }: RewriteCond): boolean {
  const source = part?.kind === "variable" && rest.length === 0 ? sourceOf(part.name) : undefined;
  return source?.kind === "input" && source.input === "header:accept";
}

/** The media types that a pattern's author meant it to match. */
export function mediaTypesIn(pattern: string): string[] {
  charge(pattern.length * SAMPLE_BYTE_STEPS);
  const texts = shapedTexts(pattern.replace(BARE_PLUS, "\\+").replace(/(?<!\\)\.[*+]\??/g, " "));
  const whole = texts.flatMap((text) => text.match(/\b[a-z]+\/[a-z](?:[\w.+-]*\w)?/gi) ?? []);
  // `rdf+xml` is part of a type, and `text\turtle` one with the wrong punctuation.
  const partial = whole.length > 0 ? [] : pattern.split("|").flatMap((option) => mediaTypeWithLetters(option) ?? []);
  return [...new Set([...whole, ...partial])];
}

export function mediaTypesOf({ conditions }: Pick<RewriteRule, "conditions">): string[] {
  return conditions.flatMap((condition) =>
    testsAccept(condition) && !condition.negated ? mediaTypesIn(condition.pattern.value) : [],
  );
}

/** Decoded paths, in or below the file's folder, that the directive's pattern matches. */
export function pathsFor({ folder }: HandWrittenFile, directive: Answering): string[] {
  const inFolder = (rest: string): string => `${folder.path}/${rest}`;
  const texts = textsMatching(directive.regex);
  let paths: string[];
  if (!("flags" in directive)) {
    paths = [...texts, ...[...texts, ""].map(inFolder)].filter((path) => matchOf(directive.regex, path));
  } else if (directive.negated) paths = ["example", ""].filter((rest) => !matchOf(directive.regex, rest)).map(inFolder);
  else paths = texts.map(inFolder);
  return paths.filter((path) => `${path}/`.startsWith(`${folder.path}/`) && !/\/\/|\/\.\.?(?:\/|$)/.test(path));
}

/**
 * First the clients that the author had in mind, which a faulty condition may not let through, and the plainest ones.
 * Where none of those gets there, the solver finds one that meets the conditions.
 */
function* clientsFor({ folder, rules }: HandWrittenFile, directive: Answering): Iterable<Witness> {
  const conditions = "conditions" in directive ? directive.conditions : [];
  yield* mediaTypesOf({ conditions })
    .slice(0, MAX_TYPES)
    .map((accept) => ({ accept }));
  yield {};
  if (!rules.some((rule) => rule.conditions.length > 0) && folder.directives.setEnvIfs.length === 0) return;
  yield* [BROWSER, { accept: UNLISTED_TYPE }];
  if (conditions.length === 0) return;
  const compiled = folder.rules.find(({ origin }) => origin.line === directive.line && origin.file === directive.file);
  if (compiled) yield* witnessesFor([compiled.condition], 1);
}

export function ask({ routing }: Service, request: Request, loopSearch?: LoopSearch): Example {
  const rules = foldersFor(routing, request.path)[0]?.directives?.rewriting?.rules.length ?? 0;
  charge(REQUEST_STEPS + rules * RULE_STEPS);
  return { request, loopSearch, ...runDirectives(routing, request, undefined, loopSearch) };
}

/** As `ask`, for a decoded path. */
export function askAt({ service }: HandWrittenFile, path: string, client: Witness = {}): Example {
  return ask(service, encodeRequest({ path, ...client }));
}

/** What a client gets on the first path that the rule is written for, whichever rule answers. */
export function askRule(file: HandWrittenFile, rule: RewriteRule, client: Client): Example | undefined {
  const [path] = pathsFor(file, rule);
  return path === undefined ? undefined : askAt(file, path, client);
}

export function traceOf({ service }: HandWrittenFile, { request, loopSearch }: Example): TraceStep[] {
  const trace: TraceStep[] = [];
  runDirectives(service.routing, request, trace, loopSearch);
  return trace;
}

/** Requests that the directive is written for, whether or not it gets them. */
export function* attemptsAt(file: HandWrittenFile, directive: Answering): Iterable<Example> {
  const paths = pathsFor(file, directive);
  if (paths.length === 0) return;
  for (const client of clientsFor(file, directive)) {
    for (const path of paths) yield askAt(file, path, client);
  }
}

const known = new WeakMap<Routing, Map<Answering, readonly Example[]>>();

/** Requests on which the directive takes effect, one for each of its sample paths. */
export function examplesOf(file: HandWrittenFile, directive: Answering): readonly Example[] {
  const byDirective = intern(known, file.service.routing, () => new Map());
  return intern(byDirective, directive, () => {
    const paths = new Set(pathsFor(file, directive));
    const examples: Example[] = [];
    for (const client of paths.size > 0 ? clientsFor(file, directive) : []) {
      for (const path of paths) {
        const example = askAt(file, path, client);
        if (!example.applied.includes(directive)) continue;
        examples.push(example);
        paths.delete(path);
      }
      if (paths.size === 0) break;
    }
    return examples;
  });
}

/** As `examplesOf`, but it stops at the first. */
export function exampleOf(file: HandWrittenFile, directive: Answering): Example | undefined {
  for (const attempt of attemptsAt(file, directive)) if (attempt.applied.includes(directive)) return attempt;
  return undefined;
}

/** "`PURL` would go to `URL`", or what else the request would get. */
export function describeExample(example: Example): string {
  const { request, status, applied, cause } = example;
  const who = request.userAgent === undefined ? request : { ...request, accept: undefined };
  // The 500 of an unreadable file is not the doing of the line that the message goes on to blame.
  if (status === UNKNOWN_STATUS || cause) return `${describeRequest(who)} would not get a redirect that works`;
  const isListing = status === 200 && applied.length === 0 && request.path.endsWith("/");
  return `${describeRequest(who)} would ${isListing ? "not be redirected" : describeAnswer(example)}`;
}

/** The opening of a message on a directive's target. It falls back on the directive's words where no request reaches it. */
export function describeDirective(file: HandWrittenFile, directive: Answering): string {
  const example = exampleOf(file, directive);
  if (example) return describeExample(example);
  const { value } = "pattern" in directive ? directive.pattern : directive.source;
  const requests = value === "" ? "Every request that this line applies to" : `What matches ${quoteValue(value)}`;
  return `${requests} would go to ${quoteValue(directive.target?.value ?? "")}`;
}

/** The directive from which a rule of this file was compiled. */
export function directiveOf({ rules, directives }: HandWrittenFile, { origin }: Rule): Answering | undefined {
  charge(rules.length >> 2);
  const isOrigin = ({ file, line }: Answering): boolean => line === origin.line && file === origin.file;
  return rules.find(isOrigin) ?? directives.redirects.find(isOrigin);
}

/** As `describeDirective`, for the checks that serve every format. Undefined unless the rule is written by hand. */
export function describeHandWritten(service: Service, rule: Rule): string | undefined {
  const file = handWrittenFile(service, rule.origin.file);
  const directive = file && directiveOf(file, rule);
  return file && directive && describeDirective(file, directive);
}
