// The Action's history lives on a branch, since caches and artifacts expire.
import type { Remote } from "../github/client.ts";
import { statusOf } from "../github/failures.ts";
import { EMPTY_STATE, type MonitorState, parseState, STATE_FILE, serializeState } from "../monitor/state.ts";
import type { StateStore } from "../monitor/watch.ts";

/** Each run replaces the branch's one commit, so that no clone of the repository grows with the years. */
export function stateBranch(remote: Remote, branch: string): StateStore {
  const { git } = remote.octokit.rest;
  const { repo } = remote;
  return {
    async read(): Promise<MonitorState> {
      const blob = await stateBlobOf(remote, branch);
      if (blob === undefined) return EMPTY_STATE;
      const { data } = await git.getBlob({ ...repo, file_sha: blob });
      return parseState(Buffer.from(data.content, "base64").toString("utf8"), `${STATE_FILE} on the branch ${branch}`);
    },
    async write(state: MonitorState): Promise<void> {
      const blob = await git.createBlob({ ...repo, content: serializeState(state), encoding: "utf-8" });
      const file = { path: STATE_FILE, mode: "100644", type: "blob", sha: blob.data.sha } as const;
      const tree = await git.createTree({ ...repo, tree: [file] });
      const message = "Record a run of the PURL monitor";
      const { sha } = (await git.createCommit({ ...repo, message, tree: tree.data.sha, parents: [] })).data;
      if (await stateBlobOf(remote, branch)) await git.updateRef({ ...repo, ref: `heads/${branch}`, sha, force: true });
      else await git.createRef({ ...repo, ref: `refs/heads/${branch}`, sha });
    },
  };
}

/** Undefined if there is no such branch. Throws if it holds anything else, which replacing it would destroy. */
async function stateBlobOf({ octokit, repo }: Remote, branch: string): Promise<string | undefined> {
  const ref = await octokit.rest.git
    .getRef({ ...repo, ref: `heads/${branch}` })
    .catch((error: unknown) => (statusOf(error) === 404 ? undefined : Promise.reject(error)));
  if (ref === undefined) return undefined;
  const [only, ...others] = (await octokit.rest.git.getTree({ ...repo, tree_sha: ref.data.object.sha })).data.tree;
  if (only?.path === STATE_FILE && others.length === 0) return only.sha;
  throw new Error(
    `The branch ${branch} holds other files than ${STATE_FILE}, and the monitor would replace them. ` +
      "Set the input state-branch to a branch that does not exist yet.",
  );
}
