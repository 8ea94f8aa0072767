// The routes that only the monitor uses, for the fake GitHub.
import { created, found, ok, paged, Refusal, valid } from "./fake-github/route.ts";

const REPO = "/repos/{owner}/{repo}";
const contents = ["contents:write"];

export const monitorRoutes = [
  {
    route: `GET ${REPO}/issues`,
    needs: ["issues:read"],
    handle(call) {
      const query = call.url.searchParams;
      const state = query.get("state") ?? "open";
      const issues = [...call.repo.issues.values()]
        .filter((issue) => state === "all" || issue.state === state)
        .filter((issue) => !query.has("creator") || issue.user.login === query.get("creator"));
      return paged(call, (query.get("direction") === "asc" ? issues : issues.reverse()).map(shown));
    },
  },
  {
    route: `POST ${REPO}/issues`,
    needs: ["issues:write"],
    handle({ repo, actor, body }) {
      const { title, body: text = "", labels } = body();
      valid(title.length <= 256 && text.length <= 65_536, "the title or the body is too long");
      return created(shown(repo.openIssue(actor.user, title, text, labels)));
    },
  },
  {
    route: `PATCH ${REPO}/issues/{issue_number}`,
    needs: ["issues:write"],
    handle({ repo, param, body }) {
      const issue = found(repo.issues.get(Number(param("issue_number"))));
      const { body: text = issue.body, state = issue.state } = body();
      valid(text.length <= 65_536, "the body is too long");
      return ok(shown(Object.assign(issue, { body: text, state })));
    },
  },
  {
    route: `POST ${REPO}/git/blobs`,
    needs: contents,
    handle: ({ repo, body }) =>
      stored(repo, ["hash-object", "-w", "--stdin"], Buffer.from(body().content, body().encoding)),
  },
  {
    route: `POST ${REPO}/git/trees`,
    needs: contents,
    handle({ repo, body }) {
      const lines = body().tree.map(({ mode, type, sha, path }) => `${mode} ${type} ${sha}\t${path}\n`);
      return stored(repo, ["mktree"], Buffer.from(lines.join("")));
    },
  },
  {
    route: `POST ${REPO}/git/commits`,
    needs: contents,
    handle({ repo, body }) {
      const { tree, message, parents = [] } = body();
      return stored(repo, ["commit-tree", tree, "-m", message, ...parents.flatMap((parent) => ["-p", parent])]);
    },
  },
  {
    route: `POST ${REPO}/git/refs`,
    needs: contents,
    handle({ repo, actor, body }) {
      const { ref, sha } = body();
      const branch = ref.replace(/^refs\/heads\//, "");
      if (repo.tip(branch)) throw new Refusal(422, "Reference already exists");
      repo.moveBranch(branch, sha, actor);
      return created({ ref, object: { type: "commit", sha } });
    },
  },
  {
    route: `PATCH ${REPO}/git/refs/{ref}`,
    needs: contents,
    handle({ repo, actor, param, body }) {
      const { sha, force } = body();
      const branch = param("ref").replace(/^heads\//, "");
      const tip = repo.tip(branch);
      if (!tip) throw new Refusal(422, "Reference does not exist");
      if (!force && repo.git.text("rev-list", `${sha}..${tip}`)) throw new Refusal(422, "Update is not a fast forward");
      repo.moveBranch(branch, sha, actor);
      return ok({ ref: `refs/${param("ref")}`, object: { type: "commit", sha } });
    },
  },
];

function shown({ number, user, title, body, state, labels }) {
  return { number, user, title, body, state, labels: labels.map((name) => ({ name })) };
}

function stored(repo, args, input) {
  return created({ sha: repo.git.bytes(args, input).toString().trim() });
}
