import { STATUS_CODES } from "node:http";
import type { FailureCause, HttpReply, Response } from "../http/reply.ts";
import { isChallenge, textOf, wrongContentIn } from "./content.ts";
import { asksToRetryLater } from "./host-gate.ts";
import type { TargetState } from "./state.ts";

export interface Classification {
  readonly state: TargetState;
  readonly detail?: string;
  /** What the failure may be a sign of, beyond this one URL. */
  readonly scope?: "host" | "not-asked";
  readonly timedOut?: boolean;
  /** Set where the remedy is not simply another URL for the same file. */
  readonly fault?: "no-rule" | "other-version" | "unknown-term";
}

const BY_CAUSE: Readonly<Record<FailureCause, Classification>> = {
  unreachable: { state: "broken", scope: "host" },
  dropped: { state: "broken", scope: "host" },
  "time-out": { state: "unknown", scope: "host", timedOut: true },
  "our-side": { state: "unknown", scope: "host" },
  "not-asked": { state: "unknown", scope: "not-asked" },
  "bad-redirect": { state: "broken" },
  "gave-up": { state: "unknown" },
};

/** These statuses depend on who asks, so another client may be served. Some bot filters send the non-standard 999. */
const CLIENT_SPECIFIC_STATUSES = new Set([403, 407, 408, 418, 425, 999]);

/** Classifies a target by the last response in its chain of redirects. */
export function classifyReply(
  reply: HttpReply,
  wanted: { readonly data: boolean; readonly accept?: string },
): Classification {
  if (reply.kind === "no-response") return { ...BY_CAUSE[reply.cause], detail: reply.detail };
  const { status } = reply;
  const answers = `the server answers ${status} ${STATUS_CODES[status] ?? ""}`.trim();
  if (isBotWall(reply)) return { state: "unknown", detail: "the server turns robots away" };
  if (asksToRetryLater(reply)) return { state: "unknown", detail: `${answers}, and wants to be asked later` };
  if (status < 300) {
    const instead = wanted.data ? wrongContentIn(reply.head, reply.whole) : undefined;
    return instead ? { state: "wrong-content", detail: `it is ${instead}, not the file itself` } : { state: "ok" };
  }
  if (status === 300) return { state: "unknown", detail: answers };
  if (status < 400) return { state: "broken", detail: `${answers}, and does not say where to go` };
  // An object store says this of a file that is gone, to everyone.
  const missingObject = status === 403 && textOf(reply.head).includes("<Code>AccessDenied</Code>");
  if ((CLIENT_SPECIFIC_STATUSES.has(status) && !missingObject) || (status === 406 && wanted.accept === undefined)) {
    return { state: "unknown", detail: `${answers}, perhaps only to robots` };
  }
  return { state: "broken", detail: answers, scope: status >= 500 ? "host" : undefined };
}

function isBotWall({ status, headers, head }: Response): boolean {
  if (headers["cf-mitigated"] !== undefined || headers["x-amzn-waf-action"] !== undefined) return true;
  return status !== 404 && status !== 410 && isChallenge(head);
}
