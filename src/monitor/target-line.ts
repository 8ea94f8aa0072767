// Finds the line on which a target's URL is written, and makes a fix that replaces it.

import { rulesOf, type Service } from "../formats/format.ts";
import type { Namespace } from "../model/namespace.ts";
import type { Fix, Located } from "../model/problem.ts";
import { chainOf, type MonitoredTarget } from "./targets.ts";

/** Characters that mean nothing to YAML or Apache, and that the decoding of targets leaves alone. */
const SAFE_URL = /^https?:\/\/[\w.~:/?#&=+@-]*[\w/=-]$/;

/** The line that holds the URL, or else the one that names the PURL. */
export function targetLineOf(
  service: Service,
  target: MonitoredTarget,
): { readonly file: string; readonly line: number } {
  return { file: target.file, line: writtenUrlOf(service, target)?.written.line ?? target.line };
}

/** Only where the repair is certain: the URL stands whole on one line, and no test or other PURL depends on it. */
export function retargetFix(service: Service, target: MonitoredTarget, url: string): Fix | undefined {
  const spelling = writtenUrlOf(service, target);
  if (spelling === undefined || !SAFE_URL.test(url)) return undefined;
  const { namespace, written } = spelling;
  const tests = [...namespace.tests, ...rulesOf(service, namespace).flatMap(({ origin }) => origin.paths.tests)];
  if (tests.some(({ to }) => to?.value === target.url)) return undefined;
  const parts = namespace.text.split("\n")[written.line - 1]?.split(target.url);
  if (parts?.length !== 2) return undefined;
  return { description: "Use the new URL", line: written.line, endLine: written.line, lines: [parts.join(url)] };
}

function writtenUrlOf(
  service: Service,
  target: MonitoredTarget,
): { namespace: Namespace; written: Located<string> } | undefined {
  const { namespace, paths, target: written } = chainOf(service, target)[0]?.rule?.origin ?? {};
  const isSpeltOut = namespace?.file === target.file && paths?.kind === "exact" && written?.value === target.url;
  return isSpeltOut ? { namespace, written } : undefined;
}
