import { witnessesFor } from "../analysis/solve.ts";
import { intern } from "../cache.ts";
import { rulesOf, type Service } from "../formats/format.ts";
import { mainProductOf } from "../formats/yaml/layout.ts";
import { sampleTerm } from "../formats/yaml/terms.ts";
import { BROWSER_USER_AGENT } from "../model/clients.ts";
import { holds, namedTypes } from "../model/condition.ts";
import { COMMON_MEDIA_TYPES } from "../model/media-types.ts";
import { linesOf, type Namespace, type Test } from "../model/namespace.ts";
import { type Fix, type Located, valueFix } from "../model/problem.ts";
import { hasValues } from "../model/query-values.ts";
import type { Rule, WrittenPaths } from "../model/rule.ts";
import type { Settings } from "../model/settings.ts";
import { lastSegment } from "../text/path.ts";
import { quoteValue } from "../text/quote.ts";
import type { CheckInfo, StateCheck } from "./check.ts";
import { type FileName, fileNameOf } from "./file-types.ts";
import { describeHandWritten } from "./htaccess/examples.ts";
import { isGarbledTarget } from "./htaccess/spacing.ts";
import { type Url, urlOf } from "./url.ts";

/** One target as its file has it, with the PURLs that lead there. */
export interface WrittenRedirect {
  readonly rule: Rule;
  readonly namespace: Namespace;
  readonly kind: WrittenPaths["kind"] | "product" | "base";
  /** The whole path, or for a regex its pattern. */
  readonly purl: string;
  /** For an entry, its path below the namespace's base, or its pattern. */
  readonly source?: string;
  readonly target: Located<string>;
  /** The target with the values of its variables, and `$1` or the like for what a regex fills in. */
  readonly destination: string;
  readonly url: Url;
  readonly tests: readonly Test[];
  /** Whom the target is for, where it is one choice among several. */
  readonly audience?: Audience;
  /** It is a line of an `.htaccess`, and not a value of a project file. */
  readonly isDirective: boolean;
}

export interface Audience {
  readonly mediaTypes: readonly string[];
  readonly browsers: boolean;
}

/** What is wrong with a redirect. It is shown on the target's line. */
export interface RedirectProblem {
  readonly message: string;
  readonly fix?: Fix;
}

export type RedirectInspector = (redirect: WrittenRedirect, service: Service) => RedirectProblem | undefined;

/** A check that looks at each target of the files in scope by itself. */
export function redirectCheck(info: CheckInfo, inspect: RedirectInspector): StateCheck {
  return {
    ...info,
    *run({ service, namespaces }) {
      for (const namespace of namespaces) {
        for (const redirect of redirectsOf(service, namespace)) {
          const problem = inspect(redirect, service);
          if (!problem) continue;
          const { value, line, column } = redirect.target;
          yield { ...problem, file: namespace.file, line, column, subject: `${redirect.purl} ${value}` };
        }
      }
    },
  };
}

const listed = new WeakMap<Namespace, readonly WrittenRedirect[]>();

export function redirectsOf(service: Service, namespace: Namespace): readonly WrittenRedirect[] {
  return intern(listed, namespace, () => {
    const redirects = new Map<Located<string>, WrittenRedirect>();
    for (const rule of rulesOf(service, namespace)) {
      const { target, isChoice } = rule.origin;
      // Several rules may be compiled from one written target. The first is the one that its author wrote.
      // A choice's rule for its media types follows those for its queries, and says more about its audience.
      const first = target && redirects.get(target)?.rule;
      if (!target || (first && !(first.action.values && isChoice && namedTypes(rule.condition).length > 0))) continue;
      if (service.format.name === "yaml") redirects.set(target, fromProjectFile(namespace, rule, target));
      else if (rule.action.target !== undefined && !isGarbledTarget(target.value))
        redirects.set(target, fromDirective(namespace, rule, target));
    }
    return [...redirects.values()];
  });
}

function fromProjectFile(namespace: Namespace, rule: Rule, target: Located<string>): WrittenRedirect {
  const { role, paths, isChoice } = rule.origin;
  return {
    rule,
    namespace,
    kind: role === "product" || role === "base" ? role : paths.kind,
    purl: paths.text,
    source: role === "entry" ? entrySourceOf(rule) : undefined,
    target,
    destination: target.value,
    url: urlOf(target.value),
    tests: paths.tests,
    audience: isChoice || rule.action.values ? audienceOf(rule) : undefined,
    isDirective: false,
  };
}

/** The path of an entry below its namespace's base, or its pattern. */
export function entrySourceOf({ origin: { paths, namespace } }: Rule): string {
  return paths.text.slice(paths.kind === "regex" ? 0 : namespace?.base.length);
}

/** A directive adds nothing to its target unasked, so unless it is for one path it counts as a regex. */
function fromDirective(namespace: Namespace, rule: Rule, target: Located<string>): WrittenRedirect {
  const { paths, isChoice } = rule.origin;
  const { target: filled = "", dependsOn } = rule.action;
  // A `Redirect` also takes the paths below its own, but nobody asks for those where it leads to a file.
  const isOneFile = rule.action.escape === "groups" && fileNameOf(urlOf(target.value).path).type !== undefined;
  const general = dependsOn === undefined ? filled : filled.replace(/%\d(?![0-9A-F])|%\{[^}]*\}/g, "$$9");
  const destination = isOneFile ? target.value : general;
  return {
    rule,
    namespace,
    ...(paths.kind === "exact" || isOneFile
      ? { kind: "exact", purl: paths.text }
      : { kind: "regex", purl: rule.pattern }),
    target,
    destination,
    url: urlOf(destination),
    tests: paths.tests,
    audience: isChoice ? audienceOf(rule) : undefined,
    isDirective: true,
  };
}

/** The clients that a rule's condition is meant for: of the types that it names or that are common, those that meet it. */
export function audienceOf({ condition, action, literalPrefix: path }: Rule): Audience {
  const named = namedTypes(condition);
  const query = action.values && named.length > 0 ? witnessesFor([condition], 1)[0]?.query : undefined;
  const candidates = named.length > 0 ? named : COMMON_MEDIA_TYPES;
  return {
    mediaTypes: candidates.filter((accept) => holds(condition, { path, query, accept })),
    browsers: holds(condition, { path, userAgent: BROWSER_USER_AGENT }) === true,
  };
}

/** Whether the target is a whole URL, to which no part of the request is added. */
export function isComplete({ kind, destination, rule }: WrittenRedirect): boolean {
  if (hasValues(rule.action)) return false;
  return kind !== "prefix" && !(kind === "regex" && /\$\d/.test(destination));
}

/** What a request might have after a prefix. */
export function sampleRest(
  { namespace, purl }: Pick<WrittenRedirect, "namespace" | "purl">,
  settings: Settings,
): string {
  const file = mainProductOf(settings, lastSegment(namespace.id)) ?? "example";
  const slash = purl.endsWith("/") ? "" : "/";
  const date = /(?<=\/)(?:2|20|20\d|20\d\d-?)$/.exec(purl)?.[0];
  if (date !== undefined) return `${"2024-01-31".slice(date.length)}/${file}`;
  if (/\/releases?\/?$/i.test(purl)) return `${slash}2024-01-31/${file}`;
  if (/\/about\/$/i.test(purl) && settings.terms) return sampleTerm(settings, namespace);
  if (/\/(?:tracker|issues)\/$/i.test(purl)) return "123";
  return slash + file;
}

/** The opening of a message: "`PURL` would go to `URL`", with an example where the redirect covers many. */
export function wouldGo(redirect: WrittenRedirect, service: Service): string {
  const { kind, purl, target, rule } = redirect;
  const described = describeHandWritten(service, rule);
  if (described !== undefined) return described;
  if (kind === "regex") return `What matches ${quoteValue(purl)} would go to ${quoteValue(target.value)}`;
  const rest = kind === "prefix" ? sampleRest(redirect, service.settings) : "";
  return `${quoteValue(purl + rest)} would go to ${quoteValue(target.value + rest)}`;
}

/** A fix of the target, unless a test would then fail. A test that already expects the new target confirms it. */
export function targetFix(
  { namespace, source, target, tests }: WrittenRedirect,
  value: string,
  description: string,
): Fix | undefined {
  const expectsFix = ({ from, to }: Test): boolean =>
    source !== undefined && from.value.startsWith(source) && to?.value === value + from.value.slice(source.length);
  const affected = [...tests, ...namespace.tests.filter(({ to }) => to?.value.startsWith(target.value))];
  return affected.every(expectsFix) ? valueFix(linesOf(namespace), target, value, description) : undefined;
}

/** The file that a redirect's PURL names. That of a regex is the literal text in which it ends. */
export function promisedFile({ kind, purl }: WrittenRedirect): FileName {
  if (kind === "base") return fileNameOf("");
  return fileNameOf(kind === "regex" ? (/[\w\\.-]*\$$/.exec(purl.slice(-100))?.[0] ?? "").replace(/[\\$]/g, "") : purl);
}
