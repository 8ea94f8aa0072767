import { type Expectation, meets } from "../analysis/expectations.ts";
import type { Answer } from "../model/request.ts";
import { type AskOptions, askAll } from "./ask.ts";

export interface TestResult {
  readonly expectation: Expectation;
  readonly actual: Answer;
  readonly passed: boolean;
}

/** Rejects if the server stops answering, since that says nothing about any one test. */
export async function runTests(
  url: string,
  expectations: readonly Expectation[],
  options?: AskOptions,
): Promise<TestResult[]> {
  const replies = await askAll(
    url,
    expectations.map(({ request }) => request),
    options,
  );
  return expectations.map((expectation, at) => {
    const { status, location } = replies[at] as Answer;
    return { expectation, actual: { status, location }, passed: meets({ status, location }, expectation.expected) };
  });
}
