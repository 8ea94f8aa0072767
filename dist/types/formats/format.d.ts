import type { Namespace, Principal, Waiver, WrittenPrincipal } from "../model/namespace.ts";
import type { Fault, Fix } from "../model/problem.ts";
import type { Routing } from "../model/routing.ts";
import type { Rule } from "../model/rule.ts";
import type { Settings } from "../model/settings.ts";
import type { Tree } from "../model/tree.ts";
/** A way of writing PURLs down. The rest of the program reads and edits a repository only through this. */
export interface Format {
    readonly name: "yaml" | "htaccess";
    /** Never throws on bad input. Files that `previous` holds unchanged are not read again, and keep their identity. */
    read(tree: Tree, settings: Settings, previous?: Service): Contents;
    /** The id of the namespace that a file belongs to, if it belongs to one. */
    namespaceOf(settings: Settings, file: string): string | undefined;
    /** The file that holds the rules of a namespace. */
    fileOf(settings: Settings, id: string): string;
    /** The owners that a namespace's own files name, without those of its parents. */
    ownersIn(service: Service, id: string): NamedOwners;
    /** The text of a namespace's file with these owners added. Undefined where that would change anything else. */
    addOwners(text: string, owners: readonly WrittenPrincipal[]): string | undefined;
    /** How a namespace that has no owner would name this login as its first. */
    offerOwner(namespace: Namespace, login: string): OwnerOffer;
}
export interface NamedOwners {
    /** False where the logins were guessed from prose. */
    readonly explicit: boolean;
    readonly owners: readonly {
        readonly principal: Principal;
        readonly listedAt?: QuotedLine;
    }[];
}
export interface QuotedLine {
    readonly file: string;
    readonly line: number;
    readonly text: string;
}
export interface OwnerOffer {
    /** What to write, for a message to quote. */
    readonly written: string;
    /** The edit to the namespace's file. Absent where its layout allows no safe one. */
    readonly edit?: Omit<Fix, "description">;
}
/** Everything that could be read from a tree, and what could not. */
export interface Contents {
    /** In the order in which their rules are tried. */
    readonly namespaces: readonly Namespace[];
    /** By path, for every file that should hold a namespace, even one that could not be read. */
    readonly readings: ReadonlyMap<string, FileReading>;
    readonly routing: Routing;
    /**
     * The faults that concern the whole service. A rule with a fault is not in `routing`. A fault of a hand-written file
     * harms only its own folder and is found on first use, so it is not here: see `faultsIn`.
     */
    readonly faults: readonly Fault[];
}
export interface FileReading {
    /** Absent where nothing could be read. */
    readonly namespace?: Namespace;
    /** The rules that the file's own lines compile to. */
    readonly rules: readonly Rule[];
    readonly faults: readonly Fault[];
}
/** A repository together with the function from requests to answers that it defines. */
export interface Service extends Contents {
    readonly tree: Tree;
    readonly settings: Settings;
    readonly format: Format;
}
/** The faults of these files. No other hand-written file is parsed. */
export declare function faultsIn({ faults, format, readings }: Service, files: ReadonlySet<string>): Fault[];
export declare function rulesOf({ readings }: Service, { file }: {
    readonly file: string;
}): readonly Rule[];
/** What a comment waives, from its `#` on. Undefined for a comment that does not address us. */
export declare function readWaiver(comment: string): Pick<Waiver, "checks" | "reason"> | undefined;
