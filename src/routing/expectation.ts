import type { Project } from "../config/project.ts";
import { percentDecode } from "./bytes.ts";
import type { Answer, Request } from "./request.ts";

/** One test: a request, and what its file says the answer is. */
export interface Expectation {
  readonly kind: "base" | "product" | "term" | "exact" | "prefix" | "test";
  readonly request: Request;
  /** With no location, only the status is compared. */
  readonly expected: Answer;
  readonly project: Project;
  readonly line: number;
}

/** Locations are compared after percent-decoding each once, so a test may spell its target either way. */
export function meets(actual: Answer, expected: Answer): boolean {
  if (actual.status !== expected.status) return false;
  if (expected.location === undefined) return true;
  return actual.location !== undefined && percentDecode(actual.location) === percentDecode(expected.location);
}
