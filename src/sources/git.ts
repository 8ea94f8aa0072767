import { execFile, execFileSync } from "node:child_process";
import { folderName } from "../text/quote.ts";

const CAT_FILE = ["cat-file", "--batch=%(objectsize)", "--buffer"];
const MAX_OUTPUT = 1024 ** 3;
/** A name that git can read only as one revision: no option, range or path. */
const PLAIN_REVISION = /^(?!.*\.\.)\w[\w./~^-]*$/;

export const DEEPEN = "Run `git fetch --unshallow`, or set `fetch-depth: 0` for actions/checkout.";

/** Runs git in `dir`, with no shell, and gives its trimmed output. */
export async function git(dir: string, args: readonly string[]): Promise<string> {
  return (await gitBytes(dir, args)).toString("utf8").trim();
}

/** The full id of the commit that a revision names. */
export async function commitOf(dir: string, revision: string): Promise<string> {
  return (await lookUpCommit(dir, revision)).id;
}

/** Also says whether the clone is shallow, which then takes no process of its own. */
export async function lookUpCommit(dir: string, revision: string): Promise<{ id: string; shallow: boolean }> {
  const verify = ["--verify", "--quiet", "--end-of-options", `${revision}^{commit}`];
  try {
    const [shallow, id = ""] = (await git(dir, ["rev-parse", "--is-shallow-repository", ...verify])).split("\n");
    return { id, shallow: shallow === "true" };
  } catch (cause) {
    const { status, stdout = "", message } = cause as Error & { status?: number; stdout?: string };
    if (/not a git repository/i.test(message)) {
      throw new Error(`${revision} is not a commit, since ${folderName(dir)} is not in a git repository.`, { cause });
    }
    // With any other status, git could not look at all, and says why.
    if (status !== 1) throw cause;
    const advice = stdout.startsWith("true")
      ? `The clone is shallow, so it may lack that commit or branch. ${DEEPEN} A branch may need a fetch of its own.`
      : "If it is a remote branch, fetch it first.";
    throw new Error(`${revision} is not a commit of the git repository in ${folderName(dir)}. ${advice}`, { cause });
  }
}

export interface Commits {
  readonly base: string;
  readonly head: string;
  readonly shallow: boolean;
  /** True only if the base is a parent of the head. */
  readonly isChild: boolean;
}

/** As `lookUpCommit` for both, and in one process where their names allow it. */
export async function lookUpCommits(dir: string, base: string, head: string): Promise<Commits> {
  if (PLAIN_REVISION.test(base) && PLAIN_REVISION.test(head)) {
    const names = [`${base}^{commit}`, `${head}^{commit}`, `${head}^{commit}^@`];
    const output = await git(dir, ["rev-parse", "--is-shallow-repository", ...names, "--"]).catch(() => "");
    const [shallow, baseId, headId, ...parents] = output.split("\n");
    if (baseId && headId)
      return { base: baseId, head: headId, shallow: shallow === "true", isChild: parents.includes(baseId) };
  }
  // Asking for each by itself also says which one is missing, and why.
  const { id, shallow } = await lookUpCommit(dir, base);
  return { base: id, head: await commitOf(dir, head), shallow, isChild: false };
}

/** Whether the clone lacks the older part of its history. */
export async function isShallow(dir: string): Promise<boolean> {
  return (await git(dir, ["rev-parse", "--is-shallow-repository"])) === "true";
}

/** What git ignores below `dir`, in the form that `folderTree` takes. Empty outside a repository. */
export async function ignoredPaths(dir: string): Promise<Set<string>> {
  const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  return new Set((await git(dir, args).catch(() => "")).split("\0"));
}

/** The contents of these blobs, in order. */
export async function blobs(dir: string, ids: readonly string[]): Promise<Uint8Array[]> {
  return ids.length === 0 ? [] : blobsIn(await gitBytes(dir, CAT_FILE, { input: `${ids.join("\n")}\n` }), ids);
}

/** As `blobs`, for code that cannot wait. */
export function blobsNow(dir: string, ids: readonly string[]): Uint8Array[] {
  const input = `${ids.join("\n")}\n`;
  return blobsIn(execFileSync("git", ["-C", dir, ...CAT_FILE], { input, maxBuffer: MAX_OUTPUT }), ids);
}

function blobsIn(output: Buffer, ids: readonly string[]): Uint8Array[] {
  const { buffer, byteOffset } = output;
  let offset = 0;
  return ids.map((id) => {
    let size = 0;
    for (let byte = output[offset++]; byte !== 0x0a; byte = output[offset++]) {
      if (byte === undefined || byte < 0x30 || byte > 0x39) throw new Error(`git does not have the object ${id}.`);
      size = size * 10 + byte - 0x30;
    }
    const bytes = new Uint8Array(buffer, byteOffset + offset, size);
    offset += size + 1;
    return bytes;
  });
}

interface GitOptions {
  readonly input?: string;
  readonly env?: NodeJS.ProcessEnv;
}

export function gitBytes(dir: string, args: readonly string[], { input, env }: GitOptions = {}): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { encoding: "buffer", maxBuffer: MAX_OUTPUT, env } as const;
    const child = execFile("git", ["-C", dir, ...args], options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (error.code === "ENOENT") {
        return reject(new Error("This needs git, which is not on the PATH. Install it, or add it to the PATH."));
      }
      const command = args.find((arg, index) => arg !== "-c" && args[index - 1] !== "-c");
      const cause = stderr.toString().trim() || error.message;
      reject(
        Object.assign(new Error(`git ${command} failed: ${cause}`), {
          status: error.code,
          stdout: stdout.toString(),
        }),
      );
    });
    // If git exits early, its own message says more than a broken pipe does.
    child.stdin?.on("error", () => {}).end(input);
  });
}
