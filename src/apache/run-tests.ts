import { XMLBuilder } from "fast-xml-parser";
import { type Expectation, meets } from "../analysis/expectations.ts";
import { groupBy } from "../cache.ts";
import { clientSending, isBrowser } from "../model/clients.ts";
import { type Answer, answerText, type Request } from "../model/request.ts";
import { escapeByte } from "../text/bytes.ts";
import { visible } from "../text/quote.ts";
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

export type TestFormat = "text" | "tsv" | "junit";

const COLUMNS = [
  "result",
  "file",
  "line",
  "kind",
  "path",
  "accept",
  "user_agent",
  "expected_status",
  "expected_location",
  "status",
  "location",
];

export const TEST_REPORTS: Readonly<Record<TestFormat, (results: readonly TestResult[]) => string>> = {
  text: textReport,
  tsv: tsvReport,
  junit: junitReport,
};

function textReport(results: readonly TestResult[]): string {
  const failures = results.filter(({ passed }) => !passed);
  const lines = failures.map((result) => {
    const { namespace, line, request } = result.expectation;
    return visible(`${namespace.file}:${line} ${nameOf(request)} ${faultOf(result)}`);
  });
  return [...lines, `${results.length - failures.length} passed, ${failures.length} failed`, ""].join("\n");
}

function tsvReport(results: readonly TestResult[]): string {
  const rows = results.map(({ expectation: { namespace, line, kind, request, expected }, actual, passed }) => [
    ...[passed ? "pass" : "fail", namespace.file, line, kind, request.path, request.accept, request.userAgent],
    ...[expected.status, expected.location, actual.status, received(actual).location],
  ]);
  return [COLUMNS, ...rows].map((row) => `${row.map((cell) => visible(String(cell ?? ""))).join("\t")}\n`).join("");
}

/** One suite a file. */
function junitReport(results: readonly TestResult[]): string {
  const byFile = groupBy(results, ({ expectation }) => expectation.namespace.file);
  const testsuite = [...byFile].map(([file, own]) => ({ ...totals(file, own), testcase: own.map(testCase) }));
  const builder = new XMLBuilder({ ignoreAttributes: false, attributeNamePrefix: "@", format: true });
  const body = builder.build({ testsuites: { ...totals("purl-steward", results), testsuite } });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${body}`;
}

function totals(name: string, results: readonly TestResult[]): object {
  return { "@name": xmlText(name), "@tests": results.length, "@failures": results.filter((r) => !r.passed).length };
}

function testCase(result: TestResult): object {
  const { namespace, line, request } = result.expectation;
  const file = xmlText(namespace.file);
  const failure = result.passed ? undefined : { "@message": xmlText(faultOf(result)) };
  return { "@name": xmlText(nameOf(request)), "@classname": file, "@file": file, "@line": line, failure };
}

/** XML has no way to write a control character, a lone surrogate or the last two code points of a plane. */
function xmlText(text: string): string {
  return visible(text).replace(/[\p{Cs}\p{Noncharacter_Code_Point}]/gu, "\uFFFD");
}

function nameOf(request: Request): string {
  const { path, accept } = request;
  const client = clientSending(request);
  if (client) return `${path} (${client.name})`;
  return `${path}${accept === undefined ? "" : ` (Accept: ${accept})`}${isBrowser(request) ? " (browser)" : ""}`;
}

function faultOf({ expectation, actual }: TestResult): string {
  return `answered ${answerText(received(actual))}, not ${answerText(expectation.expected)}`;
}

/** A header holds bytes, which are shown as a client would send them on. */
function received({ status, location }: Answer): Answer {
  return { status, location: location?.replace(/[\x80-\xff]/g, escapeByte) };
}
