// The monitor's history lives on a branch, since caches and artifacts expire.

import type { KnownPurl } from "../checks/known-purls.ts";
import { messageOf } from "../errors.ts";
import type { Tree } from "../model/tree.ts";
import { knownPurlsIn } from "../monitor/health.ts";
import { EMPTY_STATE, type MonitorState, parseState, STATE_FILE, serializeState } from "../monitor/state.ts";
import type { StateStore } from "../monitor/watch.ts";
import type { Remote } from "./client.ts";
import { statusOf, unlessRefused, unlessStatus } from "./failures.ts";

/** Each run replaces the branch's one commit, so that no clone of the repository grows with the years. */
export function stateBranch(remote: Remote, branch: string): StateStore {
  const { git } = remote.octokit.rest;
  const { repo } = remote;
  return {
    async read(): Promise<MonitorState> {
      const commit = await tipOf(remote, branch);
      return commit === undefined ? EMPTY_STATE : stateAt(remote, branch, commit);
    },
    async write(state: MonitorState): Promise<void> {
      const blob = await git.createBlob({ ...repo, content: serializeState(state), encoding: "utf-8" });
      const file = { path: STATE_FILE, mode: "100644", type: "blob", sha: blob.data.sha } as const;
      const tree = await git.createTree({ ...repo, tree: [file] });
      const message = "Record a run of the PURL monitor";
      const { sha } = (await git.createCommit({ ...repo, message, tree: tree.data.sha, parents: [] })).data;
      const tip = await tipOf(remote, branch);
      if (tip && (await stateBlobOf(remote, branch, tip)))
        await git.updateRef({ ...repo, ref: `heads/${branch}`, sha, force: true });
      else await git.createRef({ ...repo, ref: `refs/heads/${branch}`, sha });
    },
  };
}

/** A review does not load workflows, so this goes by their names. */
export function hasMonitorWorkflow(tree: Tree): boolean {
  return [...tree.keys()].some((path) => /^\.github\/workflows\/[^/]*monitor/i.test(path));
}

export interface MonitorKnowledge {
  readonly known?: readonly KnownPurl[];
  /** Why the state could not be read, although its branch exists. */
  readonly fault?: string;
}

/** Reads the state for reviews, and again only after it has changed. Where the monitor has never run, that is one request. */
export function monitorReader(remote: Remote, branch: string): () => Promise<MonitorKnowledge> {
  let last: { readonly commit: string; readonly knowledge: MonitorKnowledge } | undefined;
  return async () => {
    const commit = await unlessRefused(tipOf(remote, branch));
    if (commit === undefined) return {};
    if (last?.commit !== commit) {
      const knowledge = await stateAt(remote, branch, commit).then(
        (state) => ({ known: knownPurlsIn(state) }),
        // A damaged state must not stop every review. A failed request is tried again like any other.
        (error: unknown) => (statusOf(error) === undefined ? { fault: messageOf(error) } : Promise.reject(error)),
      );
      last = { commit, knowledge };
    }
    return last.knowledge;
  };
}

/** Undefined if there is no such branch. */
async function tipOf({ octokit, repo }: Remote, branch: string): Promise<string | undefined> {
  const ref = await unlessStatus(404, octokit.rest.git.getRef({ ...repo, ref: `heads/${branch}` }));
  return ref?.data.object.sha;
}

async function stateAt(remote: Remote, branch: string, commit: string): Promise<MonitorState> {
  const blob = await stateBlobOf(remote, branch, commit);
  const { data } = await remote.octokit.rest.git.getBlob({ ...remote.repo, file_sha: blob });
  return parseState(Buffer.from(data.content, "base64").toString("utf8"), `${STATE_FILE} on the branch ${branch}`);
}

/** Throws if the branch holds anything else, which replacing it would destroy. */
async function stateBlobOf({ octokit, repo }: Remote, branch: string, commit: string): Promise<string> {
  const [only, ...others] = (await octokit.rest.git.getTree({ ...repo, tree_sha: commit })).data.tree;
  if (only?.path === STATE_FILE && others.length === 0) return only.sha;
  throw new Error(
    `The branch ${branch} holds other files than ${STATE_FILE}, and the monitor would replace them. ` +
      "Set the input state-branch to a branch that does not exist yet.",
  );
}
