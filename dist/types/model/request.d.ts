/** The headers of a request. */
export interface Client {
    readonly accept?: string;
    readonly userAgent?: string;
    /** Any others, by their names in lower case. */
    readonly headers?: Readonly<Record<string, string>>;
}
export interface Request extends Client {
    /** As on the request line: percent-encoded, with any query. */
    readonly path: string;
    /** Scheme and host that were asked, where they are not the service's own. */
    readonly origin?: string;
}
/** A request as rules see it. */
export interface DecodedRequest extends Client {
    /** Normalised and percent-decoded. A byte string. */
    readonly path: string;
    /** As it was sent, without the `?`. */
    readonly query?: string;
}
export interface Answer {
    readonly status: number;
    /** A byte string, as HTTP clients read a header. */
    readonly location?: string;
}
export declare function sameAnswer(a: Answer, b: Answer): boolean;
/** `302 https://example.org/`, or the status alone. Nothing is escaped. */
export declare function answerText({ status, location }: Answer): string;
/** What a client sends so that the rules see this request. */
export declare function encodeRequest({ path, query, ...client }: DecodedRequest): Request;
/** A header's value as Apache holds it: a byte string with no space around it, and empty where it was not sent. */
export declare function headerOf({ accept, userAgent, headers }: Client, name: string): string;
export declare function withHeader<T extends Client>(client: T, name: string, value: string): T;
/** The headers other than Accept and User-Agent, each as `name: value`. */
export declare function otherHeaderLines({ headers }: Client): string[];
/** Reads `Name: value`, and gives the name in lower case. Undefined for any other text. */
export declare function parseHeader(text: string): [name: string, value: string] | undefined;
