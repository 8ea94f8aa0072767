export type Style = "bold" | "dim" | "red" | "green" | "yellow" | "cyan";
/** Gives text a style. Reports take it from their caller, since only the caller knows whether a terminal will show them. */
export type Paint = (style: Style | undefined, text: string) => string;
export declare const PLAIN: Paint;
/** Makes text safe for a log, so that it holds no terminal escape sequence and no workflow command. */
export declare function safeForLog(line: string): string;
