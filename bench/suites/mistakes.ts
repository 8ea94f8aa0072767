// Real mistakes from OBO's history, and the faults that its repository has today.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Finding } from "../../src/checks/check.ts";
import { reviewChange } from "../../src/review/review-change.ts";
import { folderTree } from "../../src/sources/folder.ts";
import { gitTree } from "../../src/sources/git-tree.ts";
import { historyClone } from "../history-clone.ts";
import type { Figure, Suite } from "../suite.ts";

/** A row of the corpus's mistakes.json, whose labels are a model's. */
interface Mistake {
  readonly branch: string;
  readonly file: string;
  readonly line: number;
  readonly incumbent_catches: boolean;
}

const NEAR = 3;
const GOAL = 61;
const LIVE_FAULTS = "swo.yml:20 pbpko.yml:46 zeco.yml:18 ogms.yml:48 iao.yml:145 prefer.yml:27 rnao.yml:10".split(" ");

export const run: Suite = async (context) => {
  const clone = await historyClone(context);
  const mistakes: Mistake[] = JSON.parse(readFileSync(join(context.corpus, "mistakes.json"), "utf8"));
  const missed: string[] = [];
  for (const mistake of mistakes) if (!(await isCaught(clone, mistake))) missed.push(mistake.branch);
  const caught = mistakes.length - missed.length;
  const byObo = mistakes.filter((mistake) => mistake.incumbent_catches).length;
  return [
    {
      name: `mistakes with an introduced error or warning within ${NEAR} lines`,
      value: `${caught} of ${mistakes.length}${missed.length > 0 ? ` (missed: ${missed.join(", ")})` : ""}`,
      goal: `at least ${GOAL}`,
      met: caught >= GOAL,
    },
    { name: "of the same mistakes, labelled as caught by OBO's own checks", value: `${byObo} of ${mistakes.length}` },
    ...today(reviewChange({ head: await folderTree(join(context.corpus, "repo")) }).findings),
  ];
};

async function isCaught(clone: string, { branch, file, line }: Mistake): Promise<boolean> {
  const base = await gitTree(clone, `${branch}~1`);
  const { findings } = reviewChange({ base, head: await gitTree(clone, branch, base) });
  return findings.some(
    (finding) =>
      finding.introduced &&
      finding.severity !== "notice" &&
      finding.file === file &&
      Math.abs(finding.line - line) <= NEAR,
  );
}

function today(findings: readonly Finding[]): Figure[] {
  const errors = findings.filter(({ severity }) => severity === "error");
  const warnings = findings.filter(({ severity }) => severity === "warning");
  const found = LIVE_FAULTS.filter((place) =>
    warnings.some(({ file, line }) => `${file}:${line}` === `config/${place}`),
  );
  return [
    { name: "errors in today's repository", value: String(errors.length), goal: "0", met: errors.length === 0 },
    { name: "warnings in today's repository", value: String(warnings.length) },
    {
      name: "known live faults warned about on their line",
      value: `${found.length} of ${LIVE_FAULTS.length}`,
      goal: "all",
      met: found.length === LIVE_FAULTS.length,
    },
  ];
}
