import { requestOf } from "../checks/known-purls.ts";
import type { Service } from "../formats/format.ts";
import { followRedirects, type HttpHop, type RedirectChain, timeOf } from "../http/redirects.ts";
import { resolve } from "../model/resolve.ts";
import { ownPath } from "../model/routing.ts";
import { isOwnRule } from "../model/rule.ts";
import { isPermanent, UNKNOWN_STATUS } from "../model/status.ts";
import { type Classification, classifyReply } from "./classify-reply.ts";
import { SNIFF_BYTES } from "./content.ts";
import { HEADER_BYTES } from "./header/read-header.ts";
import type { PoliteClient, ReadReply } from "./polite-client.ts";
import type { Observation } from "./state.ts";
import { chainOf, type MonitoredTarget } from "./targets.ts";
import { isErrorPage, isErrorUrl, madeUpTerm, versionMismatch } from "./wrong-answer.ts";

export interface TargetResult extends Observation, Classification {
  readonly target: MonitoredTarget;
  /** The hosts on its way, without the service itself. The state was decided at the last. */
  readonly hosts: readonly string[];
  /** It has only timed out for a week. Only the history can tell. */
  readonly overdue?: boolean;
}

export interface FollowOptions {
  readonly service: Service;
  readonly client: Pick<PoliteClient, "ask">;
  /** The time that the hops of one target may take together. */
  readonly budgetMs: number;
}

/** `isOwn` marks an answer of the service itself, which comes from the model. */
type TargetReply = ReadReply & { readonly isOwn?: boolean };
type TargetHop = HttpHop<TargetReply>;

/** The length is limited because such a URL comes from someone else's server and is stored. */
const MAX_NEW_URL_LENGTH = 1000;

/** Follows a target to its end. Never throws. */
export async function followTarget(target: MonitoredTarget, options: FollowOptions): Promise<TargetResult> {
  const unrouted = target.linked ? withoutRule(options.service, target) : undefined;
  if (unrouted) return unrouted;
  const { hops, end } = await followChain(target, options);
  const last = hops.at(-1)?.reply;
  const answered = end.kind === "response" && last?.isOwn ? classifyOwn(end.status) : classifyReply(end, target);
  const verdict = (answered.state === "ok" && (await wrongAnswer(target, hops, options))) || answered;
  const movedTo = verdict.state === "ok" ? movedUrlOf(hops) : undefined;
  const downgradedTo = downgradeIn(hops);
  const remarks = [
    movedTo ? "it has moved for good" : verdict.detail,
    downgradedTo && "its redirects drop from https to http",
  ];
  return {
    ...verdict,
    ...(movedTo && { state: "moved", movedTo }),
    detail: remarks.filter(Boolean).join(", and ") || undefined,
    downgradedTo,
    target,
    status: last?.kind === "response" && last.status !== UNKNOWN_STATUS ? last.status : null,
    ms: Math.round(timeOf(hops)),
    hosts: hops.filter(({ reply }) => !reply.isOwn).map(({ url }) => url.host),
    ontology: target.data ? last?.ontology : undefined,
  };
}

/** How many bytes of a target must be read. */
export function bytesNeeded({ data, term }: MonitoredTarget): number {
  return data ? HEADER_BYTES : term ? SNIFF_BYTES : 0;
}

/** A version IRI or an import that only a catch-all answers is broken, whatever that catch-all's server would say. */
function withoutRule(service: Service, target: MonitoredTarget): TargetResult | undefined {
  const { rule, status = 404, location } = chainOf(service, target).at(-1) ?? {};
  if (isOwnRule(rule) || (location === undefined && status !== 404)) return undefined;
  const detail = location === undefined ? "it has no rule" : "it has no rule, and falls through to a catch-all";
  return { target, state: "broken", fault: "no-rule", detail, status, ms: 0, hosts: [] };
}

function followChain(
  target: MonitoredTarget,
  { service, client, budgetMs }: FollowOptions,
): Promise<RedirectChain<TargetReply>> {
  async function ask(url: URL): Promise<TargetReply> {
    const path = ownPath(service.routing, url.href);
    if (path === undefined) return client.ask({ url, accept: target.accept, bytes: bytesNeeded(target) });
    // The service's own PURLs are resolved with the model, since the live server may have other rules than these.
    const { status, location } = resolve(service.routing, { ...requestOf(target), path, origin: url.origin });
    return {
      kind: "response",
      status,
      location,
      headers: {},
      head: new Uint8Array(),
      whole: false,
      ms: 0,
      isOwn: true,
    };
  }
  return followRedirects(target.url, ask, budgetMs);
}

/** What is wrong with an answer that looks like a success. */
async function wrongAnswer(
  target: MonitoredTarget,
  hops: readonly TargetHop[],
  options: FollowOptions,
): Promise<Classification | undefined> {
  const { url, reply } = hops.at(-1) ?? {};
  if (url === undefined || reply?.kind !== "response" || reply.isOwn) return undefined;
  if (target.data) {
    const detail = reply.ontology && versionMismatch(target.purl, reply.ontology);
    return detail ? { state: "wrong-content", fault: "other-version", detail } : undefined;
  }
  if (!target.term) return undefined;
  const unknownTerm = (detail: string): Classification => ({ state: "wrong-content", fault: "unknown-term", detail });
  const redirected = hops.length > 1;
  if ((redirected && isErrorUrl(url)) || isErrorPage(reply.head, reply.whole))
    return unknownTerm("it ends on an error page");
  const madeUp = madeUpTerm(options.service, target);
  // Two URLs can end on one page only through a redirect, so most terms cost no second request.
  if (madeUp === undefined || !(redirected || madeUp.url === target.url)) return undefined;
  const other = (await followChain(madeUp, options)).hops.at(-1);
  return other?.url.href === url.href ? unknownTerm("it ends on the same page as a made-up term") : undefined;
}

/** A repository of hand-written files may hold the file itself. */
function classifyOwn(status: number): Classification {
  if (status === 200) return { state: "ok" };
  const leads = "it leads to a PURL of this service";
  return status === UNKNOWN_STATUS
    ? { state: "unknown", detail: `${leads} whose rules are not modelled`, scope: "not-asked" }
    : { state: "broken", detail: `${leads} that answers ${status}` };
}

/** Where the permanent redirects at the start lead. After a temporary one, the URL before it is still the one to keep. */
function movedUrlOf(hops: readonly TargetHop[]): string | undefined {
  const settled = hops.findIndex(({ reply }) => reply.isOwn || reply.kind !== "response" || !isPermanent(reply.status));
  const href = settled > 0 ? hops[settled]?.url.href : undefined;
  return href !== undefined && href.length <= MAX_NEW_URL_LENGTH ? href : undefined;
}

/** The first `http:` URL to which an `https:` one redirects. */
function downgradeIn(hops: readonly TargetHop[]): string | undefined {
  const hop = hops.find(({ url }, index) => url.protocol === "http:" && hops[index - 1]?.url.protocol === "https:");
  return hop?.url.href.slice(0, MAX_NEW_URL_LENGTH);
}
