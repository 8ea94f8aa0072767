import type { Settings } from "../../model/settings.ts";
import type { TreeEntry } from "../../model/tree.ts";
/**
 * A project file that has no fault, whose IDSPACE is its name, that does not negotiate, whose rules answer only paths
 * that start with its base in some case, and whose targets are on other hosts, but for those in `chains`.
 */
export interface Outline {
    readonly file: string;
    readonly id: string;
    readonly base: string;
    readonly shared: false;
    readonly hasOwners: boolean;
    /** The target of its first product. */
    readonly firstProduct?: string;
    /** How many rules of each role it has in the folder that all projects share. */
    readonly sharedRules: Readonly<Record<"base" | "product" | "term", number>>;
    readonly chains: readonly Chain[];
}
/** An entry that redirects to the service itself: how the paths start that it takes and leads to, in lower case. */
export interface Chain {
    readonly from: string;
    readonly to: string;
}
export type Skimmer = (id: string, file: string, entry: TreeEntry) => Outline | undefined;
/** Undefined where the settings themselves could give a project a fault, or a rule that leads back or lies elsewhere. */
export declare function skimmerFor(settings: Settings): Skimmer | undefined;
