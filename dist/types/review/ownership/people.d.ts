import type { Registry } from "../../formats/registry.ts";
export interface Person {
    readonly login: string;
    /** Unknown on the command line, where a pinned login is therefore not matched. */
    readonly id?: number;
}
/** The outcome of asking an outside source. One that is unreadable grants nothing. */
export type Lookup<T> = {
    readonly value: T;
} | {
    readonly unreadable: string;
};
/** What someone said about a pull request. */
export interface Vote {
    readonly by: Person;
    readonly kind: "approve" | "request-changes";
    readonly via: "review" | "command";
    /** The head commit it was given for. Absent if that cannot be told, and then an approval does not count. */
    readonly commit?: string;
    /** ISO 8601. It is shown to readers, and cannot make a vote count. */
    readonly at?: string;
    /** Why it is treated as never given, such as "the comment was edited". The person's earlier vote then stands. */
    readonly void?: string;
    /** Why it no longer counts, such as "it was dismissed". It still replaces the person's earlier vote. */
    readonly ended?: string;
}
/** A command that holds a change, ends a hold, withdraws an approval or asks for a merge. */
export interface Instruction {
    /** The id of its comment. Ids only grow. */
    readonly id: number;
    readonly kind: "hold" | "unhold" | "withdraw" | "merge";
    readonly by: Person;
    /** ISO 8601. */
    readonly at: string;
}
/** Who besides the author has pushed to a pull request. */
export type Pushers = {
    readonly kind: "known";
    readonly others: readonly Person[];
}
/** GitHub's log leaves a push unexplained, which anyone may have made. */
 | {
    readonly kind: "incomplete";
}
/** GitHub does not show the log. */
 | {
    readonly kind: "hidden";
};
/** The facts about people that decide who must approve. Keys are in lower case. */
export interface People {
    readonly author: Person;
    readonly headCommit?: string;
    /** Absent on the command line, where the whole change is taken to be the author's. */
    readonly pushers?: Pushers;
    /** Oldest first. Each person's last vote that is not void stands. */
    readonly votes?: readonly Vote[];
    /** Oldest first. */
    readonly instructions?: readonly Instruction[];
    /** Whether each of these people has write access. Read only if the settings name no admins. */
    readonly writeAccess?: ReadonlyMap<string, Lookup<boolean>>;
    /** The members of each team that `questionsFor` names, or at least those among the author and the voters. */
    readonly teams?: ReadonlyMap<string, Lookup<readonly Person[]>>;
    /** The registry that the base's settings name. */
    readonly registry?: Lookup<Registry>;
    /** Those of `Questions.newFiles` that the base branch once held. */
    readonly formerFiles?: ReadonlySet<string>;
}
/** Undefined where nobody asked, or the source could not be read. */
export declare function lookedUp<T>(lookup: Lookup<T> | undefined): T | undefined;
export interface FolderHistory {
    readonly made: FolderEdit;
    readonly last: FolderEdit;
}
/** The author of a commit, and its day. */
export interface FolderEdit {
    readonly name: string;
    readonly login?: string;
    readonly date: string;
}
/** What must be looked up outside the repository before a change can be judged. */
export interface Questions {
    readonly teams: readonly string[];
    readonly needsWriteAccess: boolean;
    /** The project files that the change adds, each with the paths under which it may have stood before. */
    readonly newFiles: ReadonlyMap<string, readonly string[]>;
    /** The changed folders that list no maintainer, each with the paths under which to look for its history. */
    readonly unlistedFolders: ReadonlyMap<string, readonly string[]>;
}
