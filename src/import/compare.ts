import { type AskOptions, askAll } from "../apache/ask.ts";
import { REAL_CLIENTS } from "../model/clients.ts";
import { withoutOrigin } from "../model/location.ts";
import { COMMON_MEDIA_TYPES } from "../model/media-types.ts";
import { type Answer, type Client, type Request, sameAnswer } from "../model/request.ts";
import { visible } from "../text/quote.ts";
import { type Difference, differenceLines } from "./report.ts";

export interface Comparison {
  readonly version: 1;
  readonly requests: number;
  readonly differences: readonly Difference[];
}

/** The panel, and clients that ask only for HTML, Turtle, RDF/XML or JSON-LD. */
export const CLIENTS: readonly Client[] = [
  ...REAL_CLIENTS,
  ...COMMON_MEDIA_TYPES.slice(0, 4).map((accept) => ({ accept })),
];

/** Asks both servers the same requests, each at its own pace. No redirect is followed. */
export async function compareServers(
  urls: readonly [old: string, next: string],
  requests: readonly Request[],
  options: AskOptions,
): Promise<Comparison> {
  const [old = [], next = []] = await Promise.all(urls.map((url) => askAll(url, requests, options)));
  const differences = requests.flatMap((request, at) => {
    const [before, after] = [old[at], next[at]].map((reply) => ({
      status: reply?.status ?? 0,
      location: reply?.location,
    }));
    if (!before || !after || sameAnswer(before, after)) return [];
    return sameAnswer(onOwnHost(before, urls[0]), onOwnHost(after, urls[1])) ? [] : { request, before, after };
  });
  if (differences.length === 0 && old.length > 0 && old.every(isRefusal)) {
    throw new Error(
      `Both servers refused every request, first with status ${old[0]?.status}, so nothing was compared. Check the two URLs and --host.`,
    );
  }
  return { version: 1, requests: requests.length, differences };
}

/** An error that says nothing about a PURL, as from a firewall or the wrong virtual host. */
function isRefusal({ status }: Pick<Answer, "status">): boolean {
  return status >= 400 && ![404, 406, 410].includes(status);
}

/** Each server names itself in a redirect that stays with it, which is no difference. */
function onOwnHost({ status, location }: Answer, url: string): Answer {
  return { status, location: location && withoutOrigin(location, new URL(url).href.replace(/\/$/, "")) };
}

export function comparisonText({ requests, differences }: Comparison): string {
  const summary = `${requests - differences.length} of ${requests} requests get the same answer from both servers.`;
  return [summary, ...differences.flatMap((difference) => ["", ...differenceLines(difference)])]
    .map(visible)
    .join("\n");
}
