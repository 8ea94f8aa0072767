// Where a file spells out a target's URL, and how to put another there.
import type { Fix } from "../config/problem.ts";
import type { Located, Project } from "../config/project.ts";
import type { Service } from "../routing/service.ts";
import { chainOf, type Target } from "./targets.ts";

/** Characters that mean nothing to YAML or Apache, and that the decoding of targets leaves alone. */
const SAFE_URL = /^https?:\/\/[\w.~:/?#&=+@-]*[\w/=-]$/;

/** The line that holds the URL, or else the one that names the PURL. */
export function placeOf(service: Service, target: Target): { readonly file: string; readonly line: number } {
  return { file: target.file, line: spellingOf(service, target)?.written.line ?? target.line };
}

/** Only where the repair is certain: the URL stands whole on one line, and no test or other PURL depends on it. */
export function retargeting(service: Service, target: Target, url: string): Fix | undefined {
  const spelling = spellingOf(service, target);
  if (spelling === undefined || !SAFE_URL.test(url)) return undefined;
  const { project, written } = spelling;
  const tests = [...project.tests, ...project.entries.flatMap((entry) => entry.tests)];
  if (tests.some(({ to }) => to?.value === target.url)) return undefined;
  const parts = project.text.split("\n")[written.line - 1]?.split(target.url);
  if (parts?.length !== 2) return undefined;
  return { description: "Use the new URL", line: written.line, endLine: written.line, lines: [parts.join(url)] };
}

function spellingOf(service: Service, target: Target): { project: Project; written: Located<string> } | undefined {
  const rule = chainOf(service, target)[0]?.rule;
  const project = rule?.project;
  if (rule === undefined || project?.file !== target.file) return undefined;
  const { entry, role } = rule;
  const candidates = [
    role === "base" ? project.baseRedirect : undefined,
    ...project.products.filter(({ name }) => role === "product" && name.line === rule.line).map((each) => each.target),
    ...(entry?.kind === "exact" ? [entry, ...entry.branches].map(({ replacement }) => replacement) : []),
  ];
  const written = candidates.find((candidate) => candidate?.value === target.url);
  return written && { project, written };
}
