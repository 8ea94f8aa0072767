import type { Remote } from "../browser/remote.ts";
import type { Drafting, Surroundings } from "../core/drafting.ts";
import type { Drafts } from "../editing/drafts.ts";

/** What every part of the editor works with. */
export interface Desk extends Surroundings {
  /** For the checks that follow each keystroke, and other quick questions. */
  readonly checker: Remote<Drafting>;
  /** A second worker for proving what changes, which can take seconds. */
  readonly reviewer: Remote<Drafting>;
  readonly drafts: Drafts;
}
