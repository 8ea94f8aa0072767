import type { QuotedLine } from "../../formats/format.ts";
import { type Principal } from "../../model/namespace.ts";
import type { FolderHistory, Vote } from "./people.ts";
export type OwnerSource = "project file" | "owners line" | "README or comments" | "CODEOWNERS" | "registry" | "parent namespace";
export interface Owner {
    readonly principal: Principal;
    readonly source: OwnerSource;
    /** The line that names them, in a folder of hand-written files. */
    readonly listedAt?: QuotedLine;
    /** The login was read from prose. It may approve, but never lets a change merge by itself. */
    readonly guessed?: true;
}
/** Who looks after a changed folder of hand-written files, according to the base branch. */
export interface FolderNote {
    readonly folder: string;
    readonly authorListed: boolean;
    /** The line that lists the author, or else those that list the others. Empty where nobody is listed. */
    readonly lines: readonly QuotedLine[];
    /** Only where nobody is listed. */
    readonly history?: FolderHistory;
}
/** Who must agree to the change of one file, and who has. */
export interface Requirement {
    readonly file: string;
    readonly idspace?: string;
    /** An admin can always stand in for an owner. */
    readonly needs: "owner" | "admin";
    /** Why, in words that follow "because". */
    readonly reasons: readonly string[];
    /** Read from the base branch, so that a pull request cannot name its own owners. */
    readonly owners: readonly Owner[];
    readonly metBy?: Consent;
}
export interface Consent {
    readonly login: string;
    readonly how: "author" | Vote["via"];
    readonly role: "owner" | "admin";
    readonly source: OwnerSource | AdminSource;
}
export type AdminSource = "settings" | "write access";
export interface Ownership {
    readonly author: string;
    readonly requirements: readonly Requirement[];
    /** Only in a repository of hand-written files. */
    readonly folders?: readonly FolderNote[];
    readonly admins: readonly Principal[];
    readonly adminSource: AdminSource;
    /** Those whose request for changes or `/purl hold` stands. */
    readonly heldBy: readonly string[];
    /** Those among `heldBy` who used `/purl hold`. Absent where no instruction was given. */
    readonly heldByCommand?: readonly string[];
    /** The ids of the instructions that came from someone with the right to give them. */
    readonly acceptedInstructions?: readonly number[];
    /** Approvals that do not count, and why. */
    readonly lapsed: readonly {
        readonly login: string;
        readonly at?: string;
        readonly why: string;
    }[];
    /** Sources that could not be read, one sentence each. */
    readonly unreadable: readonly string[];
    /** Set if the author's own rights would count for more, were it not for a push that is not known to be theirs. */
    readonly pushedByOthers?: true;
    /** The author and all who pushed own every changed file, by more than a guess, and none needs an admin: what `auto_merge` asks for. */
    readonly byOwner: boolean;
}
/** The people to ask for the approvals that are missing. Admins by write access cannot be named. */
export declare function awaitedApprovers(ownership: Ownership): Principal[];
/** Its owners other than the author where they may approve, and else the admins. */
export declare function approversOf(requirement: Requirement, ownership: Ownership): readonly Principal[];
export declare function otherOwners({ needs, owners }: Requirement, ownership: Ownership): Principal[];
