import type { Remote } from "comlink";
import type { DraftService, EditorSettings, ProjectFile } from "../core/draft-service.ts";
import type { Drafts } from "../editing/drafts.ts";

/** What every part of the editor works with. */
export interface EditorContext extends EditorSettings {
  /** For the checks that follow each keystroke, and other quick questions. */
  readonly checker: Remote<DraftService>;
  /** A second worker for proving what changes, which can take seconds. */
  readonly reviewer: Remote<DraftService>;
  /** Runs the playground's requests, which must not wait for the checks. */
  readonly tracer: Remote<DraftService>;
  readonly drafts: Drafts;
}

/** The open file and its present text, for the panels that ask questions about it. */
export interface DraftProps {
  readonly context: EditorContext;
  readonly opened: ProjectFile;
  readonly text: string;
}
