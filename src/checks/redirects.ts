import { LIMITS } from "../config/limits.ts";
import { code, type Fix } from "../config/problem.ts";
import type { Branch, Entry, EntryKind, Located, Project } from "../config/project.ts";
import type { Settings } from "../config/settings.ts";
import type { Service } from "../routing/service.ts";
import type { CheckInfo, StateCheck } from "./check.ts";
import { sampleTerm } from "./project/terms.ts";
import { type Url, urlOf } from "./url.ts";

/** One target as its file has it, with the PURLs that lead there. */
export interface Redirect {
  readonly project: Project;
  readonly kind: EntryKind | "product" | "base";
  /** The whole path, or for a regex its pattern. */
  readonly purl: string;
  readonly target: Located<string>;
  readonly url: Url;
  readonly entry?: Entry;
  readonly branch?: Branch;
}

/** What is wrong with a redirect. It is shown on the target's line. */
export interface Complaint {
  readonly message: string;
  readonly fix?: Fix;
}

export type Judge = (redirect: Redirect, service: Service) => Complaint | undefined;

/** A check that looks at each target of the files in scope by itself. */
export function redirectCheck(info: CheckInfo, judge: Judge): StateCheck {
  return {
    ...info,
    *run({ service, projects }) {
      for (const project of projects) {
        for (const redirect of redirectsOf(service.settings, project)) {
          const complaint = judge(redirect, service);
          if (!complaint) continue;
          const { value, line, column } = redirect.target;
          yield { ...complaint, file: project.file, line, column, subject: `${redirect.purl} ${value}` };
        }
      }
    },
  };
}

const listed = new WeakMap<Project, readonly Redirect[]>();

function redirectsOf(settings: Settings, project: Project): readonly Redirect[] {
  const known = listed.get(project);
  if (known) return known;
  const redirects: Redirect[] = [];
  const add = (
    kind: Redirect["kind"],
    purl: string,
    target?: Located<string>,
    entry?: Entry,
    branch?: Branch,
  ): void => {
    // Longer values are refused by the compiler, and not worth a search.
    if (!target || purl.length + target.value.length > LIMITS.directiveBytes) return;
    redirects.push({ project, kind, purl, target, url: urlOf(target.value), entry, branch });
  };
  add("base", project.base || "/", project.baseRedirect);
  for (const { name, target } of project.products) add("product", `${settings.root}/${name.value}`, target);
  for (const entry of project.entries) {
    const purl = purlOf(project, entry);
    for (const branch of entry.branches) add(entry.kind, purl, branch.replacement, entry, branch);
    add(entry.kind, purl, entry.replacement, entry);
  }
  listed.set(project, redirects);
  return redirects;
}

export function purlOf(project: Project, { kind, source }: Entry): string {
  return kind === "regex" ? source.value : project.base + source.value;
}

/** Whether the target is a whole URL, to which no part of the request is added. */
export function isComplete({ kind, target }: Redirect): boolean {
  return kind !== "prefix" && !(kind === "regex" && /\$\d/.test(target.value));
}

/** What a request might have after a prefix. */
export function sampleRest({ project, purl }: Pick<Redirect, "project" | "purl">, settings: Settings): string {
  const name = project.id.split("/").at(-1) ?? "";
  const file = settings.products?.main?.replace("{id}", name) ?? "example";
  const slash = purl.endsWith("/") ? "" : "/";
  const date = /(?<=\/)(?:2|20|20\d|20\d\d-?)$/.exec(purl)?.[0];
  if (date !== undefined) return `${"2024-01-31".slice(date.length)}/${file}`;
  if (/\/releases?\/?$/i.test(purl)) return `${slash}2024-01-31/${file}`;
  if (/\/about\/$/i.test(purl) && settings.terms) return sampleTerm(settings, project);
  if (/\/(?:tracker|issues)\/$/i.test(purl)) return "123";
  return slash + file;
}

/** The opening of a message: "`PURL` would go to `URL`", with an example where the redirect covers many. */
export function wouldGo(redirect: Redirect, settings: Settings): string {
  const { kind, purl, target } = redirect;
  if (kind === "regex") return `What matches ${code(purl)} would go to ${code(target.value)}`;
  const rest = kind === "prefix" ? sampleRest(redirect, settings) : "";
  return `${code(purl + rest)} would go to ${code(target.value + rest)}`;
}

/** Undefined where the value is not written out once on its line, as with an alias or a folded value. */
export function valueFix(project: Project, old: Located<string>, value: string, description: string): Fix | undefined {
  const text = linesOf(project)[old.line - 1] ?? "";
  const start = text.indexOf(old.value, old.column - 1);
  if (start < 0 || start > old.column) return undefined;
  const lines = [text.slice(0, start) + value + text.slice(start + old.value.length)];
  return { description, line: old.line, endLine: old.line, lines };
}

/** A fix of the target, unless a test spells the old one out and would then fail. */
export function targetFix({ project, target, entry }: Redirect, value: string, description: string): Fix | undefined {
  const isTested = entry?.tests.length || project.tests.some(({ to }) => to?.value.startsWith(target.value));
  return isTested ? undefined : valueFix(project, target, value, description);
}

const split = new WeakMap<Project, readonly string[]>();

export function linesOf(project: Project): readonly string[] {
  const lines = split.get(project) ?? project.text.split("\n");
  split.set(project, lines);
  return lines;
}
