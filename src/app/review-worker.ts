// Judges on a thread of its own, so that a heavy review can be ended without stopping the app.
import { parentPort, workerData } from "node:worker_threads";
import type { Advice, Facts, Trees } from "../github/judge.ts";
import { LocalJudge } from "../github/local-judge.ts";

export type Assignment =
  { readonly kind: "questions"; readonly trees: Trees } | { readonly kind: "decide"; readonly facts: Facts };

const judge = new LocalJudge(workerData as Advice);

// A failure is left to end the thread, which the pool hears of.
parentPort?.on("message", async (assignment: Assignment) => {
  const answer = assignment.kind === "questions" ? judge.questions(assignment.trees) : judge.decide(assignment.facts);
  parentPort?.postMessage(await answer);
});
parentPort?.postMessage("ready");
