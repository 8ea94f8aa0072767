import type { Review } from "../review/review.ts";
/** The report that programs read: docs/library.md describes it. Fields are only ever added. */
export declare function renderJson({ verdict, findings, impact, diff, changedFiles, ownership, tests }: Review): string;
