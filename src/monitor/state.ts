// The monitor's stored state, described in docs/internals.md. The site reads it too, so it has no `node:` imports.

import type { KnownPurl } from "../checks/known-purls.ts";
import { InputError, messageOf } from "../errors.ts";
import { isRecord } from "../text/json.ts";
import type { OntologyHeader } from "./header/header.ts";

export const STATE_VERSION = 1;

/** Where the Action keeps the state. */
export const STATE_BRANCH = "purl-monitor";
export const STATE_FILE = "state.json";

/** The letter that stands for each state in a target's history. */
export const MARKS = { ok: "o", moved: "m", "wrong-content": "w", broken: "b", unknown: "u" } as const;
/** The mark of a run in which the repository did not hold the target. */
export const ABSENT = "-";

export type TargetState = keyof typeof MARKS;

export interface MonitorState {
  readonly version: typeof STATE_VERSION;
  /** Oldest first. */
  readonly runs: readonly MonitorRun[];
  readonly targets: readonly TargetRecord[];
}

export interface MonitorRun {
  /** ISO 8601. */
  readonly at: string;
  /** Everything failed, so our own network was suspected and every target was recorded as unknown. */
  readonly suspect?: boolean;
}

/** One PURL as one kind of client asks for it, and where it leads. */
export interface TargetName extends KnownPurl {
  readonly file: string;
  readonly line: number;
  /** The first URL on its way that is outside the service, or else the last on the service. */
  readonly url: string;
}

/** What one run saw. */
export interface Observation {
  readonly state: TargetState;
  /** Of the last answer; null where none came. */
  readonly status: number | null;
  /** Spent on the network over all hops, without the wait for a turn. */
  readonly ms: number;
  /** What is wrong, as a clause in plain text. */
  readonly detail?: string;
  readonly movedTo?: string;
  /** The `http:` URL to which its redirects drop from `https:`. */
  readonly downgradedTo?: string;
  /** The header that was last read from it. */
  readonly ontology?: OntologyHeader;
  /** The first run of its present series of time-outs. */
  readonly timingOutSince?: string;
}

export interface TargetRecord extends TargetName, Observation {
  /** Failed runs since it last worked. */
  readonly failures: number;
  readonly fallen?: Fall;
  /** One mark a run. The last belongs to the last run. */
  readonly marks: string;
  /** For each mark, the time in which the target answered, or null. */
  readonly times: readonly (number | null)[];
}

export interface Fall {
  /** The run in which it had failed often enough to be reported. */
  readonly at: string;
  /** Set where it fell because this whole host is down. */
  readonly host?: string;
}

export const EMPTY_STATE: MonitorState = { version: STATE_VERSION, runs: [], targets: [] };

export function works(state: TargetState): boolean {
  return state === "ok" || state === "moved";
}

export function fails(state: TargetState): boolean {
  return state === "broken" || state === "wrong-content";
}

/** History follows the PURL, so it outlives a change of target. */
export function keyOf({ purl, accept, browser }: Pick<TargetName, "purl" | "accept" | "browser">): string {
  return JSON.stringify([purl, accept ?? "", browser === true]);
}

/** JSON with one run or target a line, so that it can be searched and compared. */
export function serializeState({ version, runs, targets }: MonitorState): string {
  const list = (items: readonly object[]): string => `[${items.map((item) => `\n${JSON.stringify(item)}`).join()}\n]`;
  return `{"version":${version},\n"runs":${list(runs)},\n"targets":${list(targets)}}\n`;
}

/** An empty text is an empty history. Anything else that is not a whole state throws, so that nobody writes over it. */
export function parseState(text: string, name: string): MonitorState {
  if (text.trim() === "") return EMPTY_STATE;
  const refusal = (cause: string): InputError =>
    new InputError(`${name} is not a state of the monitor: ${cause}. Restore it, or move it away to start afresh.`);
  let data: unknown;
  try {
    data = JSON.parse(text.trim());
  } catch (error) {
    throw refusal(`it is not valid JSON (${messageOf(error)})`);
  }
  const version = isRecord(data) ? data.version : undefined;
  if (typeof version === "number" && version > STATE_VERSION) {
    throw new InputError(
      `${name} has version ${version}, and this purl-steward reads version ${STATE_VERSION}. Upgrade purl-steward.`,
    );
  }
  const fault = faultOfState(data);
  if (fault !== undefined) throw refusal(fault);
  return data as MonitorState;
}

type Validator = (value: unknown) => boolean;
type FieldValidators<T> = Readonly<Record<keyof T, Validator>>;

const isText: Validator = (value) => typeof value === "string";
const isTexts: Validator = (value) => Array.isArray(value) && value.every(isText);
const isFlag: Validator = (value) => typeof value === "boolean";
const isCount: Validator = (value) => typeof value === "number" && value >= 0;
const isCountOrNull: Validator = (value) => value === null || isCount(value);
const isDate: Validator = (value) => typeof value === "string" && !Number.isNaN(Date.parse(value));

function optional(test: Validator): Validator {
  return (value) => value === undefined || test(value);
}

const RUN: FieldValidators<MonitorRun> = { at: isDate, suspect: optional(isFlag) };
const TARGET: FieldValidators<TargetRecord> = {
  purl: isText,
  accept: optional(isText),
  browser: optional(isFlag),
  project: isText,
  file: isText,
  line: isCount,
  url: isText,
  state: (value) => typeof value === "string" && Object.hasOwn(MARKS, value),
  status: isCountOrNull,
  ms: isCount,
  detail: optional(isText),
  movedTo: optional(isText),
  downgradedTo: optional(isText),
  importedBy: optional(isTexts),
  versionOf: optional(isText),
  ontology: optional(
    (value) =>
      isRecord(value) && isTexts(value.imports) && [value.iri, value.versionIri, value.version].every(optional(isText)),
  ),
  timingOutSince: optional(isDate),
  failures: isCount,
  fallen: optional((value) => isRecord(value) && isDate(value.at) && optional(isText)(value.host)),
  marks: (value) => typeof value === "string" && /^[omwbu-]+$/.test(value),
  times: (value) => Array.isArray(value) && value.every(isCountOrNull),
};

function faultOfState(data: unknown): string | undefined {
  if (!isRecord(data) || data.version !== STATE_VERSION) return "it has no known version";
  const fault = faultOfList(data.runs, "runs", RUN) ?? faultOfList(data.targets, "targets", TARGET);
  if (fault !== undefined) return fault;
  const { runs, targets } = data as unknown as MonitorState;
  const odd = targets.findIndex(({ marks, times }) => marks.length !== times.length || marks.length > runs.length);
  return odd === -1 ? undefined : `the history of targets[${odd}] does not match the runs`;
}

function faultOfList(list: unknown, name: string, shape: Readonly<Record<string, Validator>>): string | undefined {
  if (!Array.isArray(list)) return `it has no list named ${name}`;
  for (const [index, item] of list.entries()) {
    const wrong = Object.entries(shape).find(([key, test]) => !isRecord(item) || !test(item[key]));
    if (wrong) return `${name}[${index}].${wrong[0]} is missing or wrong`;
  }
  return undefined;
}
