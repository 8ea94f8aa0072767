// The online part of a review: it asks what a change adds or alters, and its findings never affect the verdict.

import type { CheckInfo, Finding } from "../checks/check.ts";
import { describeUse, isUsed, type KnownPurl } from "../checks/known-purls.ts";
import {
  IMPORT_BROKEN,
  TARGET_BROKEN,
  TARGET_DOWNGRADED,
  TARGET_MOVED,
  TARGET_UNKNOWN,
  TARGET_WRONG_CONTENT,
  VERSION_IRI,
} from "../checks/online.ts";
import { severityOf } from "../checks/run.ts";
import { messageOf } from "../errors.ts";
import type { Service } from "../formats/format.ts";
import type { Network } from "../http/connections.ts";
import type { Fix, Problem } from "../model/problem.ts";
import { ownPath } from "../model/routing.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import { quoteValue } from "../text/quote.ts";
import { changedTargets, isMoved, type ServiceChange } from "./changed-targets.ts";
import type { TargetResult } from "./follow-target.ts";
import { type Link, linksOf } from "./links.ts";
import { probe } from "./probe.ts";
import { keyOf, works } from "./state.ts";
import { retargetFix, targetLineOf } from "./target-line.ts";
import type { MonitoredTarget } from "./targets.ts";

export interface AdviceOptions {
  readonly allowPrivate?: boolean;
  readonly deadlineMs?: number;
  /** The most URLs to start from, and the most links to follow, so that a pull request cannot make us flood someone. */
  readonly maxTargets?: number;
  readonly network?: Network;
  /** The PURLs that the monitor has seen. */
  readonly known?: readonly KnownPurl[];
  /** Where `base` and `head` leave out projects that the change cannot reach. An import or a redirect may lead to any. */
  readonly whole?: Pick<ServiceChange, "base" | "head">;
}

const DEADLINE_MS = 5000;
const MAX_TARGETS = 50;

interface Advice {
  readonly check: CheckInfo;
  readonly problem: Problem;
}

/** Never throws. */
export async function adviseOnline(
  base: Service,
  head: Service,
  changedFiles: readonly string[],
  options: AdviceOptions = {},
): Promise<Finding[]> {
  const advice = await adviceOn({ base, head, changedFiles }, options).catch((error: unknown): Advice[] => {
    const file = changedFiles[0] ?? SETTINGS_FILE;
    const message = `The new targets could not be asked: ${quoteValue(messageOf(error))}.`;
    return [{ check: TARGET_UNKNOWN, problem: { file, line: 1, message } }];
  });
  return advice.flatMap(({ check, problem }) => {
    const severity = severityOf(check, base.settings);
    return severity === "off" ? [] : [{ ...problem, rule: check.id, severity, introduced: true, advisory: true }];
  });
}

async function adviceOn(reached: ServiceChange, options: AdviceOptions): Promise<Advice[]> {
  const { deadlineMs = DEADLINE_MS, maxTargets = MAX_TARGETS, allowPrivate, network, known = [] } = options;
  const { changed, unchanged } = changedTargets(reached, known);
  const change = { ...reached, ...options.whole };
  const { head } = change;
  if (changed.length + unchanged.length === 0) return [];
  const urls = new Set([...new Set(changed.map(({ url }) => url))].slice(0, maxTargets));
  const asked = changed.filter(({ url }) => urls.has(url));
  const askedKeys = new Set(asked.map(keyOf));
  const links = new Map<string, Link>();
  const unfollowed = new Map<string, MonitoredTarget>();

  function next(round: readonly TargetResult[]): MonitoredTarget[] {
    const found: MonitoredTarget[] = [];
    for (const { target, state, ontology } of round) {
      // The imports of an import are not this change's doing.
      if (target.linked || !works(state) || !ontology) continue;
      for (const link of linksOf(head, target, ontology)) {
        const key = keyOf(link.target);
        if (askedKeys.has(key) || links.has(key)) continue;
        if (!askedKeys.has(keyOf(target)) && !isMoved(change, link.target)) continue;
        if (links.size >= maxTargets) unfollowed.set(key, link.target);
        else {
          links.set(key, link);
          found.push(link.target);
        }
      }
    }
    return found;
  }

  const timing = { deadlineMs, timeoutMs: deadlineMs, maxWaitMs: deadlineMs / 2 };
  const results = await probe(head, [...asked, ...unchanged], { allowPrivate, network, next, ...timing });
  return [
    ...results.flatMap((result) => {
      const link = links.get(keyOf(result.target));
      if (link) return onLink(head, link, result, askedKeys.has(keyOf(link.source)));
      return askedKeys.has(keyOf(result.target)) ? onTarget(head, result) : [];
    }),
    ...onUnasked([...changed.filter(({ url }) => !urls.has(url)), ...unfollowed.values()]),
  ];
}

const REMEDIES = {
  "other-version": "Use the URL of that release's own file.",
  "unknown-term": "Use a term browser that knows the term.",
  "wrong-content": "Use the URL that downloads the file.",
  broken: "Correct the URL, or publish the file first.",
} as const;

function remedyFor({ target, state, fault }: TargetResult): string {
  if (fault === "no-rule") return `Add an entry for ${quoteValue(target.purl)}, or correct the ontology.`;
  return REMEDIES[fault ?? (state === "wrong-content" ? state : "broken")];
}

function onTarget(head: Service, result: TargetResult): Advice[] {
  const { target, state, detail, movedTo = "", downgradedTo } = result;
  const use = isUsed(target) ? `, which is ${describeUse(target)},` : "";
  const opening = `${quoteValue(target.purl)}${use} would go to ${quoteValue(target.url)}`;
  const advise = (check: CheckInfo, ending: string, fix?: Fix): Advice => ({
    check,
    problem: {
      ...targetLineOf(head, target),
      message: `${opening}, ${ending}`,
      subject: target.purl,
      ...(fix && { fix }),
    },
  });
  if (state === "unknown") {
    return [advise(TARGET_UNKNOWN, `which could not be checked: ${detail}. Open it yourself to be sure.`)];
  }
  if (!works(state)) {
    return [advise(state === "broken" ? TARGET_BROKEN : TARGET_WRONG_CONTENT, `but ${detail}. ${remedyFor(result)}`)];
  }
  if (downgradedTo !== undefined) {
    const ending = `whose redirects drop from https to http at ${quoteValue(downgradedTo)}. Browsers block such a download, and some tools stop there. Use a URL that stays on https.`;
    return [advise(TARGET_DOWNGRADED, ending)];
  }
  if (state === "ok") return [];
  const ending = `which has moved for good to ${quoteValue(movedTo)}. Use the new URL.`;
  return [advise(TARGET_MOVED, ending, retargetFix(head, target, movedTo))];
}

/** The finding stands on the line that the change made: the ontology's if that is new, and else the rule's. */
function onLink(head: Service, { kind, iri, source }: Link, result: TargetResult, isNewSource: boolean): Advice[] {
  const { target, state, fault, detail } = result;
  if (works(state)) return [];
  const states = kind === "version" ? `gives ${quoteValue(iri)} as its version IRI` : `imports ${quoteValue(iri)}`;
  const opening = `The ontology at ${quoteValue(source.purl)} ${states}`;
  const place = { ...targetLineOf(head, isNewSource ? source : target), subject: target.purl };
  if (state === "unknown") {
    return [
      { check: TARGET_UNKNOWN, problem: { ...place, message: `${opening}, which could not be checked: ${detail}.` } },
    ];
  }
  const url = quoteValue(target.url);
  const leaves = ownPath(head.routing, target.url) === undefined;
  const outcome = !leaves
    ? detail
    : fault === "no-rule"
      ? `it has no rule, and would fall through to ${url}`
      : `it would go to ${url}, but ${detail}`;
  const message = `${opening}, which would not resolve: ${outcome}. ${remedyFor(result)}`;
  return [{ check: kind === "version" ? VERSION_IRI : IMPORT_BROKEN, problem: { ...place, message } }];
}

function onUnasked([first, ...others]: readonly MonitoredTarget[]): Advice[] {
  if (first === undefined) return [];
  const which = others.length === 0 ? quoteValue(first.purl) : `${quoteValue(first.purl)} and ${others.length} more`;
  const message = `This change has more new targets than a review asks. The monitor will ask ${which} after the merge.`;
  return [{ check: TARGET_UNKNOWN, problem: { file: first.file, line: first.line, message } }];
}
