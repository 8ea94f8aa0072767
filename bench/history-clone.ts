import { join } from "node:path";
import { git } from "../src/sources/git.ts";
import type { BenchContext } from "./suite.ts";

/** A bare clone of the corpus's history, with every branch under its own name. */
export async function historyClone({ corpus, scratch }: BenchContext): Promise<string> {
  const clone = join(scratch, "history.git");
  await git(scratch, ["clone", "--quiet", "--bare", join(corpus, "history.bundle"), clone]);
  return clone;
}
