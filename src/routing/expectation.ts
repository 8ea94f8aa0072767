import type { Project } from "../config/project.ts";
import { decodeEscapes } from "./bytes.ts";
import type { Answer, Request } from "./request.ts";

/** One test: a request, and what its file says the answer is. */
export interface Expectation {
  readonly kind: "base" | "product" | "term" | "exact" | "prefix" | "test";
  readonly request: Request;
  /** With no location, only the status is compared. One that starts with `/` is on whichever host was asked. */
  readonly expected: Answer;
  readonly project: Project;
  readonly line: number;
}

/** Locations are compared after percent-decoding each once, so a test may spell its target either way. */
export function meets(actual: Answer, expected: Answer): boolean {
  if (actual.status !== expected.status) return false;
  if (expected.location === undefined) return true;
  const location = expected.location.startsWith("/") ? actual.location?.replace(/^\w+:\/\/[^/]*/, "") : actual.location;
  return location !== undefined && decodeEscapes(location) === decodeEscapes(expected.location);
}
