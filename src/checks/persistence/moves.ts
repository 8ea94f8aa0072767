import { type Expectation, meets } from "../../analysis/expectations.ts";
import { intern } from "../../cache.ts";
import { rulesOf, type Service } from "../../formats/format.ts";
import { expectationsOf } from "../../formats/tests.ts";
import { linesOf, type Namespace } from "../../model/namespace.ts";
import { type Request, sameAnswer } from "../../model/request.ts";
import { type Resolution, resolve } from "../../model/resolve.ts";
import { isOwnRule, type Rule } from "../../model/rule.ts";
import { lastSegment } from "../../text/path.ts";
import type { Scope } from "../check.ts";
import { entrySourceOf } from "../redirects.ts";
import { filesWithFaults } from "../scope.ts";
import { answerPastSlash, type Concern, type NamedPurl, writtenPurls } from "./written-purls.ts";

/** A PURL that a file of the base names, and that the head answers differently. */
export interface MovedPurl {
  readonly kind: Expectation["kind"];
  readonly request: Request;
  readonly before: Resolution & { readonly rule: Rule };
  readonly after: Resolution;
}

const found = new WeakMap<Scope, readonly MovedPurl[]>();

/** A directive with variables has a PURL for each of their cases, so it is asked about only if it `concerns` the check. */
export function movedPurls(earlier: Scope, later: Scope, concerns: Concern): readonly MovedPurl[] {
  const [base, head] = [earlier.service, later.service];
  const promised = (): NamedPurl[] => expectationsOf(base, editedNamespaces(earlier));
  if (!base.settings.handWritten) return intern(found, later, () => movesAmong(promised(), base, head));
  return movesAmong([...promised(), ...writtenPurls(earlier, later, concerns)], base, head);
}

function movesAmong(asked: readonly NamedPurl[], base: Service, head: Service): MovedPurl[] {
  const moves = new Map<string, MovedPurl>();
  const faulty = filesWithFaults(head);
  const isHandWritten = base.settings.handWritten !== undefined;
  const answerTo = isHandWritten ? answerPastSlash : resolve;
  for (const { kind, request, expected } of asked) {
    const [before, after] = [answerTo(base.routing, request), answerTo(head.routing, request)];
    const { rule } = before;
    // A PURL that was already broken, or did not lead where its file said, is not reported.
    if (!isOwnRule(rule) || before.location === undefined || (expected && !meets(before, expected))) continue;
    // A file that Apache refuses, or that is not modelled, has a finding of its own.
    if (after.cause) continue;
    // One PURL moves once for each choice of a negotiated entry, and each move may deserve a finding of its own.
    const key = [request.path, before.status, before.location, after.status, after.location].join("\n");
    if (sameAnswer(before, after) || moves.has(key)) continue;
    if (!isHandWritten && faulty.has(rule.origin.file) && mayBeUnread(rule, head, request.path)) continue;
    moves.set(key, { kind, request, before: { ...before, rule }, after });
  }
  return [...moves.values()];
}

/** A rule that is still written down, with a fault, would seem to be lost. It has its own error. */
export function mayBeUnread(rule: Rule, head: Service, path: string = ""): boolean {
  const { file, role } = rule.origin;
  const namespace = head.readings.get(file)?.namespace;
  if (!namespace || (role !== "product" && role !== "entry")) return true;
  return unreadText(head, namespace).includes(role === "product" ? `- ${lastSegment(path)}` : entrySourceOf(rule));
}

const unreadTexts = new WeakMap<Namespace, string>();

/** The file without the entries and products that made rules, so that a fault in one does not excuse the others. */
function unreadText(service: Service, namespace: Namespace): string {
  return intern(unreadTexts, namespace, () => {
    const lines = [...linesOf(namespace)];
    for (const { origin } of rulesOf(service, namespace)) {
      const [first, last] = origin.paths.span ?? [origin.line, origin.line];
      if (origin.role === "entry" || origin.role === "product") lines.fill("", first - 1, last);
    }
    return lines.join("\n");
  });
}

export function editedNamespaces({ namespaces, changed }: Scope): Namespace[] {
  return namespaces.filter(({ file }) => changed.has(file));
}

/** The entries' rules with the same pattern, in the same file of another state. */
export function rulesLike({ pattern, origin }: Rule, service: Service): Rule[] {
  return rulesOf(service, origin).filter((rule) => rule.origin.role === "entry" && rule.pattern === pattern);
}
