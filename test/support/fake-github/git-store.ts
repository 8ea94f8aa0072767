import { mkdirSync } from "node:fs";
import { COMMIT_DATE, runGit } from "./run-git.ts";

/** What a commit does to a path. `null` deletes it. */
export type Content =
  | string
  | Uint8Array
  | null
  | { readonly executable: string }
  | { readonly symlink: string }
  | { readonly submodule: string };
export type Files = Readonly<Record<string, Content>>;

const READING_COMMANDS = new Set(["archive", "cat-file", "diff", "log", "ls-tree", "merge-base", "rev-list"]);
const FLAG_OR_IDS = /^(?:-.+|blob|[\da-f]{40}(?:\.{2,3}[\da-f]{40})?)$/;
const MAX_KEPT_BYTES = 64 * 1024;

/** What git reads from objects that are named by their ids is the same in every repository that has them. */
const keptOutputs = new Map<string, Buffer>();

/** A bare repository, shared with its forks as on GitHub. Every commit has one date, so ids repeat from run to run. */
export class GitStore {
  /** Starting git is most of what the fake costs, and an id that was once found stays. */
  private readonly ids = new Set<string>();

  constructor(readonly folder: string) {
    mkdirSync(folder, { recursive: true });
    this.text("init", "--bare", "--quiet", "--initial-branch=main", "--template=");
  }

  bytes(args: readonly string[], input?: Uint8Array): Buffer {
    const key = args.join(" ");
    const kept = keptOutputs.get(key);
    if (kept) return kept;
    const { status, stdout, stderr } = runGit(this.folder, args, input);
    if (status !== 0) throw new Error(`git ${key} ended with status ${status}: ${stderr}`);
    if (readsOnlyIds(args) && stdout.length <= MAX_KEPT_BYTES) keptOutputs.set(key, stdout);
    return stdout;
  }

  text(...args: string[]): string {
    return this.bytes(args).toString().trim();
  }

  /** The id of a revision, if there is one. */
  find(revision: string): string | undefined {
    if (this.ids.has(revision)) return revision;
    const args = ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{object}`];
    return runGit(this.folder, args).stdout.toString().trim() || undefined;
  }

  /** Points `ref` at a new commit, whose tree is that of the first parent with `files` laid over it. */
  commit(ref: string, parents: readonly string[], files: Files, message = "Change"): string {
    const stream = [
      `commit ${ref}\nmark :1\ncommitter tester <tester@example.org> ${COMMIT_DATE}\n`,
      ...data(message),
      ...parents.map((parent, index) => `${index === 0 ? "from" : "merge"} ${parent}\n`),
      ...Object.entries(files).flatMap(([path, content]) => change(JSON.stringify(path), content)),
      "\nget-mark :1\n",
    ];
    const input = Buffer.concat(stream.map((part) => Buffer.from(part)));
    return this.known(this.bytes(["fast-import", "--quiet", "--force"], input).toString().trim());
  }

  /** A merge commit that no ref points at, or nothing if the two conflict. */
  merge(base: string, head: string): string | undefined {
    const { status, stdout } = runGit(this.folder, ["merge-tree", "--write-tree", base, head]);
    if (status !== 0) return undefined;
    return this.known(this.text("commit-tree", stdout.toString().trim(), "-p", base, "-p", head, "-m", "Merge"));
  }

  known(id: string): string {
    this.ids.add(id);
    return id;
  }
}

function readsOnlyIds([command = "", ...args]: readonly string[]): boolean {
  const endsWithId = /^[\da-f]{40}/.test(args.at(-1) ?? "");
  return READING_COMMANDS.has(command) && endsWithId && args.every((arg) => FLAG_OR_IDS.test(arg));
}

function change(path: string, content: Content): (string | Uint8Array)[] {
  if (content === null) return [`D ${path}\n`];
  if (typeof content === "string" || content instanceof Uint8Array) return [`M 644 inline ${path}\n`, ...data(content)];
  if ("executable" in content) return [`M 755 inline ${path}\n`, ...data(content.executable)];
  if ("symlink" in content) return [`M 120000 inline ${path}\n`, ...data(content.symlink)];
  return [`M 160000 ${content.submodule} ${path}\n`];
}

function data(content: string | Uint8Array): (string | Uint8Array)[] {
  return [`data ${Buffer.byteLength(content)}\n`, content, "\n"];
}
