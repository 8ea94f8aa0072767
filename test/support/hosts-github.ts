// The routes of GitHub that only a deploy uses, for the fake in fake-github/.
import { onTestFinished } from "vitest";
import { startFakeGitHub } from "./fake-github/fake-github.ts";
import { created, found, paged, valid } from "./fake-github/route.ts";

/** A repository on a fake that keeps Deployments and commit statuses, the newest status first. */
export async function deployableRepo(files) {
  const [deployments, statuses] = [[], []];
  const routes = [
    {
      route: "POST /repos/{owner}/{repo}/deployments",
      needs: ["deployments:write"],
      handle({ github, repo, body }) {
        const { ref, environment, auto_merge = true, required_contexts } = body();
        valid(repo.git.find(ref) !== undefined, "No ref found");
        if (auto_merge && ref !== repo.tip()) return { status: 202, body: { message: "Auto-merged main." } };
        if (required_contexts?.length !== 0) return { status: 409, body: { message: "Commit status checks failed." } };
        deployments.push({ id: github.nextId(), sha: ref, environment, statuses: [] });
        return created({ id: deployments.at(-1).id, sha: ref, ref, environment });
      },
    },
    {
      route: "POST /repos/{owner}/{repo}/deployments/{deployment_id}/statuses",
      needs: ["deployments:write"],
      handle({ github, param, body }) {
        valid(body().description.length <= 140, "description is too long");
        found(deployments.find(({ id }) => id === Number(param("deployment_id")))).statuses.push(body());
        return created({ id: github.nextId(), ...body() });
      },
    },
    {
      route: "GET /repos/{owner}/{repo}/commits/{commit_sha}/pulls",
      needs: ["pull-requests:read"],
      handle(call) {
        const parents = call.repo.git.text("rev-parse", `${call.param("commit_sha")}^@`).split("\n");
        const pulls = call.repo.pulls.filter(({ merged, head }) => merged && parents[1] === head);
        const shown = ({ number }) => ({ number, merged_at: call.github.now(), base: { repo: call.repo } });
        return paged(call, pulls.map(shown));
      },
    },
    {
      route: "GET /repos/{owner}/{repo}/commits/{ref}/statuses",
      needs: ["statuses:read"],
      handle: (call) =>
        paged(
          call,
          statuses.filter(({ sha }) => sha === call.param("ref")),
        ),
    },
  ];
  const github = await startFakeGitHub({ routes });
  onTestFinished(() => github.close());
  return { github, repo: github.createRepo("example/purls", files), deployments, statuses };
}
