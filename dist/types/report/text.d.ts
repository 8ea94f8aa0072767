import type { Review } from "../review/review.ts";
/** For a terminal or a CI log. */
export declare function renderText(review: Review): string;
