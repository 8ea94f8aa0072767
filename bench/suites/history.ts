// Reviews every real change to OBO's configuration, to see how often a contributor would have been stopped.

import type { Service } from "../../src/formats/format.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { renderMarkdown } from "../../src/report/markdown.ts";
import type { Review } from "../../src/review/review.ts";
import { reviewServices } from "../../src/review/review-change.ts";
import { git } from "../../src/sources/git.ts";
import { gitTree } from "../../src/sources/git-tree.ts";
import { historyClone } from "../history-clone.ts";
import type { Figure, Suite } from "../suite.ts";
import labels from "../wrong-changes.json" with { type: "json" };

type Outcome = "blocked" | "warned" | "clean" | "crashed";

interface Reviewed {
  readonly subject: string;
  readonly outcome: Outcome;
}

const RECENT = 300;
const MAX_PERCENT = { blocked: 2, warned: 20 } as const;

export const run: Suite = async (context) => {
  const changes = await reviewAll(await historyClone(context));
  const crashed = changes.filter(({ outcome }) => outcome === "crashed");
  const recent = changes.slice(-RECENT);
  const sound = recent.filter(({ subject }) => !Object.hasOwn(labels.changes, subject));
  const left = `without the ${recent.length - sound.length} model-labelled as wrong`;
  return [
    {
      name: "changes that get a report",
      value: `${changes.length - crashed.length} of ${changes.length}`,
      goal: "all",
      met: crashed.length === 0,
    },
    ...(["blocked", "warned"] as const).flatMap((outcome): Figure[] => [
      { name: `${outcome}, of the last ${RECENT}`, value: share(recent, outcome).text },
      {
        name: `${outcome}, ${left}`,
        value: share(sound, outcome).text,
        goal: `at most ${MAX_PERCENT[outcome]}%`,
        met: share(sound, outcome).percent <= MAX_PERCENT[outcome],
      },
    ]),
  ];
};

async function reviewAll(clone: string): Promise<Reviewed[]> {
  const log = await git(clone, ["log", "--reverse", "--format=%H%x09%s", "history"]);
  const changes: Reviewed[] = [];
  let base: Service | undefined;
  for (const [commit = "", subject = ""] of log.split("\n").map((row) => row.split("\t"))) {
    const head = loadService(await gitTree(clone, commit, base?.tree), base);
    try {
      if (base) changes.push({ subject, outcome: outcomeOf(reviewServices({ base, head })) });
    } catch (error) {
      console.error(`${subject}:`, error);
      changes.push({ subject, outcome: "crashed" });
    }
    base = head;
  }
  return changes;
}

function outcomeOf(review: Review): Outcome {
  if (renderMarkdown(review).trim() === "") throw new Error("The report is empty.");
  if (review.verdict === "blocked") return "blocked";
  return review.findings.some(({ introduced, severity }) => introduced && severity === "warning") ? "warned" : "clean";
}

function share(changes: readonly Reviewed[], outcome: Outcome): { percent: number; text: string } {
  const count = changes.filter((change) => change.outcome === outcome).length;
  const percent = (100 * count) / changes.length;
  return { percent, text: `${count} of ${changes.length} (${percent.toFixed(1)}%)` };
}
