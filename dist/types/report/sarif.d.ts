import type { Review } from "../review/review.ts";
/** SARIF 2.1.0, for code scanning and editors. */
export declare function renderSarif(review: Review): string;
