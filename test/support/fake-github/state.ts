// What the fake remembers. Field names are GitHub's wherever a route returns the value as it is.

export interface User {
  readonly login: string;
  readonly id: number;
  readonly type: "User" | "Bot";
}

/** As in a workflow's `permissions`. Besides the names there, an app may hold `members`. */
export type Permissions = Readonly<Record<string, "read" | "write" | undefined>>;

/** Whom a token stands for. */
export interface Actor {
  readonly user: User;
  readonly app: { readonly id: number; readonly slug: string };
  readonly permissions: Permissions;
}

export interface Comment {
  readonly id: number;
  readonly user: User;
  body: string;
  readonly created_at: string;
  updated_at: string;
}

/** Issues and pull requests share numbers, comments and labels. */
export interface Issue {
  readonly number: number;
  readonly user: User;
  title: string;
  body: string;
  state: "open" | "closed";
  labels: string[];
  comments: Comment[];
  updated_at: string;
}

export interface Review {
  readonly id: number;
  readonly user: User;
  state: "APPROVED" | "CHANGES_REQUESTED" | "COMMENTED" | "DISMISSED";
  readonly commit_id: string;
  readonly submitted_at: string;
}

export interface ReviewComment {
  readonly id: number;
  readonly user: User;
  readonly body: string;
  readonly path: string;
  readonly line: number;
  readonly start_line?: number;
  readonly commit_id: string;
}

export interface Annotation {
  readonly path: string;
  readonly start_line: number;
  readonly annotation_level: string;
  readonly message: string;
}

export interface CheckRun {
  readonly id: number;
  readonly app: Actor["app"];
  readonly name: string;
  readonly head_sha: string;
  external_id: string;
  status: string;
  conclusion: string | null;
  output: { title: string | null; summary: string | null; text: string | null };
  readonly annotations: Annotation[];
}
