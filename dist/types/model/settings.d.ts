import type { Server } from "./directives.ts";
import type { Principal } from "./namespace.ts";
export declare const SETTINGS_FILE = "purl-steward.yml";
export type Severity = "error" | "warning" | "notice";
/** A preset with `purl-steward.yml` laid over it. schema/settings.schema.json describes each key. */
export interface Settings {
    readonly preset: "obo" | "plain" | "htaccess" | "w3id";
    /** Present where the repository holds hand-written `.htaccess` files, and no project files. */
    readonly handWritten?: HandWrittenSettings;
    readonly domain: string;
    /** The scheme in which PURLs are cited. */
    readonly scheme: "http" | "https";
    /** The URL path above all namespaces, with no final slash: `/obo`, or empty for `/`. */
    readonly root: string;
    readonly configFolder: string;
    /** The id of the admins' file for the shared space. */
    readonly sharedFile: string;
    readonly naming: Naming;
    /** A target may be a path on the service itself. */
    readonly localTargets: boolean;
    /** What every project file must have beside `idspace`. */
    readonly requiredKeys: readonly string[];
    /** Absent where projects have no products. `main` is a template over `{id}`. */
    readonly products?: {
        readonly main?: string;
    };
    /** Absent where projects have no terms. */
    readonly terms?: Terms;
    /** Whether the file's order or the client's weights decide between the choices of an entry. */
    readonly negotiation: "ordered" | "weighted";
    /** A URL template over `{IDSPACE}` and `{id}`, for the bare names of projects that no rule answers. */
    readonly defaultHome?: {
        readonly value: string;
        readonly line: number;
    };
    /** Tried last, before those of `www/.htaccess`. */
    readonly fallbacks: readonly Fallback[];
    /** Empty: everyone with write access. */
    readonly admins: readonly Principal[];
    /** A registry in OBO's form: a path in the repository, or a URL. */
    readonly registry?: string;
    /** IDSPACEs that were given up. */
    readonly retired: readonly string[];
    readonly policy: Policy;
    readonly checks: Readonly<Record<string, Severity | "off">>;
    readonly serve: {
        readonly cors: boolean;
        readonly https: boolean;
        readonly notFound: boolean;
    };
}
export interface Policy {
    readonly autoMerge: boolean;
    /** An owner may ask for a merge with `/purl merge`. */
    readonly mergeCommand?: boolean;
    readonly secondAdmin: boolean;
    readonly deployWorkflow: string;
    /** Who is asked to review a new project, in place of the admins. It grants nothing. */
    readonly reviewers?: readonly Principal[];
}
export interface HandWrittenSettings {
    /** The folder of the repository that is served. Empty for its root. */
    readonly documentRoot: string;
    readonly server: Server;
}
export interface Naming {
    /** A regular expression for an IDSPACE, or for each segment of a sub-path. */
    readonly pattern: string;
    /** Files and folders are the IDSPACE in lower case, and the IDSPACE is a second name for the folder. */
    readonly lowercase: boolean;
    /** `<config>/a/b.yml` is the namespace `a/b`. */
    readonly subPaths: boolean;
    /** Names that a new folder of hand-written files may not have, in any case. */
    readonly reserved?: readonly string[];
}
export interface Terms {
    /** A PCRE for the part of the path after the root, over `{IDSPACE}`. */
    readonly pattern: string;
    /** URL templates over `{IDSPACE}`, `{id}` and the pattern's groups, written to Apache as they are. */
    readonly browsers: Readonly<Record<string, string>>;
}
export interface Fallback {
    readonly regex: string;
    readonly replacement?: string;
    readonly status: number;
    readonly line: number;
}
/** `http://purl.obolibrary.org` */
export declare function originOf(settings: Settings): string;
