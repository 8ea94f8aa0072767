import { type Review } from "../review/review.ts";
import { type Paint } from "./terminal.ts";
export interface TextOptions {
    readonly paint?: Paint;
    /** End with the number of findings of each check. */
    readonly totals?: boolean;
    /** Leave the notices to the totals. */
    readonly foldNotices?: boolean;
    /** Only count the warnings and notices from before the change, if they are so many that they would bury it. */
    readonly foldOlder?: boolean;
    /** The only files and folders that were reviewed. */
    readonly paths?: readonly string[];
}
/** For a terminal or a CI log. */
export declare function renderText(review: Review, options?: TextOptions): string;
