import { messageOf } from "../../errors.ts";
import type { Service } from "../../formats/format.ts";
import { quoteValue } from "../../text/quote.ts";
import type { Remote } from "../client.ts";
import { statusOf } from "../failures.ts";
import type { Workflow } from "./read-workflows.ts";

export type CheckName = "settings" | "workflows" | "permissions" | "labels" | "protection" | "owners" | "pull-requests";

/** One thing that the doctor found. Values in its sentences are quoted as in a finding's message. */
export interface Diagnosis {
  /** A `problem` stops something from working. `unchecked` means that GitHub did not show what was needed. */
  readonly status: "ok" | "warning" | "problem" | "unchecked";
  readonly message: string;
  /** What to do about it. */
  readonly fix?: string;
}

/** The repository that is examined, at the tip of its default branch. */
export interface Installation {
  readonly remote: Remote;
  readonly branch: string;
  readonly service: Service;
  /** Empty if they could not be read. */
  readonly workflows: readonly Workflow[];
  /** The app reviews, so that no review workflow is expected. */
  readonly usesApp: boolean;
  /** The settings let the bot merge. */
  readonly botMerges: boolean;
}

export function ok(message: string): Diagnosis {
  return { status: "ok", message };
}

export function warning(message: string, fix: string): Diagnosis {
  return { status: "warning", message, fix };
}

export function problem(message: string, fix: string): Diagnosis {
  return { status: "problem", message, fix };
}

export function unchecked(subject: string, cause: string, fix?: string): Diagnosis {
  return { status: "unchecked", message: `${subject} could not be checked: ${cause}.`, fix };
}

/** The diagnoses, or one `ok` if there are none. */
export function orOk(diagnoses: readonly Diagnosis[], message: string): readonly Diagnosis[] {
  return diagnoses.length > 0 ? diagnoses : [ok(message)];
}

/** If a request fails, says that `subject` could not be checked. */
export function orUnchecked(
  subject: string,
  work: Promise<readonly Diagnosis[]>,
  fix?: string,
): Promise<readonly Diagnosis[]> {
  return work.catch((error) => [unchecked(subject, causeOf(error), fix)]);
}

export function causeOf(error: unknown): string {
  const status = statusOf(error);
  const message = quoteValue(messageOf(error).replace(/ - https?:\S+$/, ""));
  return status === undefined ? message : `the request failed with ${status} ${message}`;
}

export function quoteAll(values: readonly string[]): string {
  return values.map(quoteValue).join(", ");
}
