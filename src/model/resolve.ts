import { charge, rememberInReview } from "../meter.ts";
import { PatternError } from "../pattern/pattern.ts";
import { type Groups, subjectOf } from "../pattern/subject.ts";
import { answerOf } from "./action.ts";
import { holds } from "./condition.ts";
import type { Cause } from "./directives.ts";
import type { TraceStep } from "./exchange.ts";
import type { Answer, DecodedRequest, Request } from "./request.ts";
import { MAX_NAME_LENGTH, requestPath } from "./request-path.ts";
import { candidatesIn, type Folder, foldersFor, type Routing } from "./routing.ts";
import type { Rule } from "./rule.ts";
import { runDirectives } from "./run-directives.ts";

const REQUEST_STEPS = 200;
const RULE_STEPS = 4;
const MAX_REMEMBERED_LENGTH = 1000;

export interface Resolution extends Answer {
  /** Absent when no rule matched, or Apache refused the request before trying any. */
  readonly rule?: Rule;
  /** Why the status is `UNKNOWN_STATUS`, or the line that makes Apache refuse a whole file. */
  readonly cause?: Cause;
}

type CauseLocation = Pick<Cause, "file" | "line">;

/** Answers a request as Apache does, and says which rule decided. For hand-written files, `trace` gets each step. */
export function resolve(routing: Routing, request: Request, trace?: TraceStep[]): Resolution {
  charge(REQUEST_STEPS + request.path.length);
  // No header can hold a line break, so that stands for an absent one.
  const { path, accept = "\n", userAgent = "\n" } = request;
  const length = path.length + accept.length + userAgent.length;
  if (trace || request.headers || request.origin !== undefined || length > MAX_REMEMBERED_LENGTH)
    return resolveAnew(routing, request, trace);
  // Many checks and the impact ask for the same PURLs. Joining the three texts into one key would cost as much as most answers.
  const client = rememberInReview(rememberInReview(routing, accept, newKey), userAgent, newKey);
  return rememberInReview(client, path, () => resolveAnew(routing, request));
}

function newKey(): object {
  return {};
}

function resolveAnew(routing: Routing, request: Request, trace?: TraceStep[]): Resolution {
  const parsed = requestPath(request.path);
  if ("refused" in parsed) return { status: parsed.refused };
  const { accept, userAgent, headers } = request;
  const { path, query } = parsed;
  const decoded = { accept, userAgent, headers, path, query };
  const folders = foldersFor(routing, path);
  const isTooLong = path.length > MAX_NAME_LENGTH && nameSought(path, folders).length > MAX_NAME_LENGTH;
  if (folders[0]?.directives) {
    const { applied, status, location, cause } = runDirectives(routing, request, trace);
    const rule = isTooLong ? undefined : compiledRule(folders[0], decoded, applied[0] ?? cause);
    const answer: { -readonly [Key in keyof Resolution]: Resolution[Key] } = { status };
    if (location !== undefined) answer.location = location;
    if (cause) answer.cause = cause;
    if (rule) answer.rule = rule;
    return answer;
  }
  if (isTooLong) return { status: 403 };
  const match = firstMatch(folders, decoded);
  if (!match) return { status: 404 };
  const { rule, groups } = match;
  return { ...answerOf(rule.action, groups, request.origin ?? routing.origin, parsed.query), rule };
}

/** Undefined where a pattern takes too many steps. */
function compiledRule(folder: Folder, request: DecodedRequest, acted: CauseLocation | undefined): Rule | undefined {
  try {
    return firstMatch([folder], request, acted)?.rule;
  } catch (error) {
    if (error instanceof PatternError) return undefined;
    throw error;
  }
}

/** A rule whose condition is opaque applies if it comes from the directive that was seen to act first. */
function firstMatch(
  folders: readonly Folder[],
  request: DecodedRequest,
  acted?: CauseLocation,
): { rule: Rule; groups: Groups } | undefined {
  const subject = subjectOf(request.path);
  for (const folder of folders) {
    const candidates = candidatesIn(folder, request.path);
    charge(candidates.length * RULE_STEPS);
    let pattern: string | undefined;
    let groups: Groups | undefined;
    for (let index = subject.countMisses(candidates, patternOf); index < candidates.length; index++) {
      const rule = candidates[index] as Rule;
      // The choices of an entry, and the cases of a directive's variables, stand together and share their pattern.
      if (rule.pattern !== pattern) groups = subject.search(rule.pattern);
      pattern = rule.pattern;
      if (!groups) continue;
      const { file, line } = rule.origin;
      if (holds(rule.condition, request) ?? (acted?.file === file && acted.line === line)) return { rule, groups };
    }
  }
  return undefined;
}

function patternOf({ pattern }: Rule): string {
  return pattern;
}

/** The first rule of a hand-written folder whose pattern matches a decoded path, whatever its condition. */
export function firstRuleFor(folder: Folder, path: string): Rule | undefined {
  const candidates = candidatesIn(folder, path);
  return candidates[subjectOf(path).countMisses(candidates, patternOf)];
}

/** The first segment that is not a folder: the last that Apache looks for on disk. */
function nameSought(path: string, folders: readonly Folder[]): string {
  return path.split("/")[folders.length] ?? "";
}
