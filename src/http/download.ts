import { Connections, type Network } from "./connections.ts";
import { followRedirects } from "./redirects.ts";
import { send, unlessAborted } from "./send.ts";

export interface DownloadOptions {
  readonly allowPrivate: boolean;
  readonly network?: Network;
}

const TIMEOUT_MS = 10_000;
const MAX_BYTES = 8 * 1024 * 1024;

/** A whole document from a URL that a repository names, behind the address guard and bounded in time and size. */
export async function download(address: string, options: DownloadOptions): Promise<Uint8Array> {
  const connections = new Connections({ ...options, timeoutMs: TIMEOUT_MS });
  const sendOptions = { connections, userAgent: "purl-steward", timeoutMs: TIMEOUT_MS };
  const chain = followRedirects(
    address,
    (url) => send({ url, bytes: MAX_BYTES + 1 }, "plain", sendOptions),
    TIMEOUT_MS,
  );
  const { end } = await unlessAborted(chain, AbortSignal.timeout(TIMEOUT_MS)).finally(() => connections.close());
  if (end.kind === "no-response") throw new Error(end.detail);
  if (end.status !== 200) throw new Error(`its URL answered ${end.status}`);
  if (end.head.length > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 2 ** 20} MB`);
  if (!end.whole) throw new Error("only part of it arrived");
  return end.head;
}
