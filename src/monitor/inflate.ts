import { constants, createUnzip } from "node:zlib";
import type { BodyStart } from "../http/reply.ts";

/** Inflating stops here, so that a small file cannot fill the memory. */
const MAX_INFLATED_BYTES = 256 * 1024;

/**
 * The start of a body without its compression. Object stores send a file compressed if it was stored so, whatever we
 * ask for, and the file itself may be a `.gz` as well.
 */
export async function uncompressed(body: BodyStart, contentEncoding: string): Promise<BodyStart> {
  const file = /gzip|deflate/i.test(contentEncoding) ? await inflated(body) : body;
  return file.head[0] === 0x1f && file.head[1] === 0x8b ? inflated(file) : file;
}

/** Gives the body back as it is if none of it can be inflated. */
async function inflated(body: BodyStart): Promise<BodyStart> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of createUnzip({ finishFlush: constants.Z_SYNC_FLUSH }).end(body.head)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size >= MAX_INFLATED_BYTES) break;
    }
  } catch {
    return size === 0 ? body : { head: Buffer.concat(chunks), whole: false };
  }
  const head = Buffer.concat(chunks, Math.min(size, MAX_INFLATED_BYTES));
  return size === 0 && !body.whole ? body : { head, whole: body.whole && size < MAX_INFLATED_BYTES };
}
