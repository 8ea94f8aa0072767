import { created, ok, paged, type Route } from "../route.ts";

/** The app has one installation, on every repository. */
export const appRoutes: readonly Route[] = [
  { route: "GET /app", needs: "app", handle: ({ github }) => ok({ id: github.app.id, slug: github.app.slug }) },
  { route: "GET /app/installations", needs: "app", handle: (call) => paged(call, [{ id: 1, suspended_at: null }]) },
  {
    route: "POST /app/installations/{installation_id}/access_tokens",
    needs: "app",
    handle: ({ github }) =>
      created({
        token: github.token(github.app.permissions, github.app),
        expires_at: new Date(Date.now() + 3_600_000).toISOString(),
      }),
  },
  {
    route: "GET /installation/repositories",
    needs: ["metadata:read"],
    handle: (call) => paged(call, [...call.github.repos.values()], "repositories"),
  },
  {
    route: "POST /repos/{owner}/{repo}/actions/workflows/{workflow_id}/dispatches",
    needs: ["actions:write"],
    handle({ repo, param, body }) {
      const workflow = param("workflow_id");
      const { ref, inputs } = body<{ ref: string; inputs?: unknown }>();
      if (!repo.git.text("ls-tree", "main", `.github/workflows/${workflow}`))
        return { status: 404, body: { message: "Not Found" } };
      repo.dispatches.push({ workflow, ref, inputs });
      return { status: 204 };
    },
  },
];
