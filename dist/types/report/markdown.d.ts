import type { Review } from "../review/review.ts";
export interface MarkdownOptions {
    /** The head commit that was reviewed. */
    readonly commit?: string;
    /** Where a line of the change can be seen. */
    readonly fileUrl?: (file: string, line: number) => string;
    /** Mention the people whose approval is awaited. */
    readonly mention?: boolean;
    /** The bot's commands work here. */
    readonly commands?: boolean;
    /** The most bytes to write. The verdict and the next step always fit; the detail gives way. */
    readonly limit?: number;
}
export declare function renderMarkdown(review: Review, options?: MarkdownOptions): string;
