import { type Call, created, found, ok, paged, Refusal, type Route, valid } from "../route.ts";
import type { Annotation, CheckRun } from "../state.ts";

interface Written {
  readonly name: string;
  readonly head_sha: string;
  readonly external_id?: string;
  readonly status?: string;
  readonly conclusion?: string;
  readonly output?: { title: string; summary: string; text?: string; annotations?: Annotation[] };
}

export const checkRoutes: readonly Route[] = [
  {
    route: "GET /repos/{owner}/{repo}/commits/{ref}/check-runs",
    needs: ["checks:read"],
    handle(call) {
      const query = call.url.searchParams;
      const commit = call.repo.tip(call.param("ref")) ?? call.param("ref");
      const all = call.repo.checkRuns
        .filter(({ head_sha, name }) => head_sha === commit && name === (query.get("check_name") ?? name))
        .reverse();
      const latest = all.filter(
        (run) => run === all.find(({ name, app }) => name === run.name && app.id === run.app.id),
      );
      return paged(call, (query.get("filter") === "all" ? all : latest).map(shown), "check_runs");
    },
  },
  {
    route: "POST /repos/{owner}/{repo}/check-runs",
    needs: ["checks:write"],
    handle(call) {
      const { name, head_sha } = call.body<Written>();
      valid(call.repo.git.find(head_sha) !== undefined, "No commit found for SHA");
      const run: CheckRun = {
        ...{ id: call.github.nextId(), app: call.actor.app, name, head_sha, external_id: "" },
        ...{ status: "queued", conclusion: null, output: { title: null, summary: null, text: null }, annotations: [] },
      };
      write(call, run);
      call.repo.checkRuns.push(run);
      return created(shown(run));
    },
  },
  {
    route: "PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}",
    needs: ["checks:write"],
    handle(call) {
      const run = found(call.repo.checkRuns.find(({ id }) => id === Number(call.param("check_run_id"))));
      if (run.app.id !== call.actor.app.id) throw new Refusal(403, "Invalid app_id: it belongs to another app");
      write(call, run);
      return ok(shown(run));
    },
  },
];

function write(call: Call, run: CheckRun): void {
  const { external_id, status, conclusion, output } = call.body<Written>();
  if (output) {
    const { title, summary, text = "", annotations = [] } = output;
    valid(Buffer.byteLength(summary) <= 65_535 && Buffer.byteLength(text) <= 65_535, "output is too long");
    valid(annotations.length <= 50, "no more than 50 annotations are allowed");
    run.output = { title, summary, text: text || run.output.text };
    run.annotations.push(...annotations);
  }
  run.external_id = external_id ?? run.external_id;
  run.status = conclusion ? "completed" : (status ?? run.status);
  run.conclusion = conclusion ?? run.conclusion;
}

function shown({ annotations, output, ...run }: CheckRun): unknown {
  return { ...run, output: { ...output, annotations_count: annotations.length } };
}
