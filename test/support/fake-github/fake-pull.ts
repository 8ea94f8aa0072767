import type { FakeRepo } from "./fake-repo.ts";
import type { Files } from "./git-store.ts";
import type { Actor, Comment, Issue, Review, ReviewComment, User } from "./state.ts";

export interface PullOptions {
  readonly author: string;
  readonly files: Files;
  readonly draft?: boolean;
  readonly base?: string;
  /** The parents of its first commit: the tip of the base unless given. */
  readonly parents?: readonly string[];
}

/** A pull request from a fork. Its methods are what people do in GitHub's pages. */
export class FakePull implements Issue {
  readonly user: User;
  readonly base: string;
  readonly reviews: Review[] = [];
  readonly reviewComments: ReviewComment[] = [];
  readonly issueEvents: { readonly id: number; readonly event: string }[] = [];
  title = "Change";
  body = "";
  state: Issue["state"] = "open";
  labels: string[] = [];
  comments: Comment[] = [];
  updated_at: string;
  head: string;
  draft: boolean;
  merged = false;
  forkDeleted = false;
  /** GitHub's `base.sha`, which does not follow the branch. */
  private readonly baseAtOpening: string;
  private readonly memo = new Map<string, unknown>();

  constructor(
    readonly repo: FakeRepo,
    readonly number: number,
    { author, files, draft = false, base = "main", parents }: PullOptions,
  ) {
    this.user = repo.github.user(author);
    this.base = base;
    this.draft = draft;
    this.baseAtOpening = this.baseTip;
    this.head = repo.git.commit(this.ref, parents ?? [this.baseTip], files, `Change ${number}`);
    this.updated_at = repo.github.now();
  }

  get ref(): string {
    return `refs/pull/${this.number}/head`;
  }

  get baseTip(): string {
    return this.repo.tip(this.base) ?? "";
  }

  /** Absent if it conflicts with the tip of its base. */
  get testMerge(): string | undefined {
    return this.once("merge", () => this.repo.git.merge(this.baseTip, this.head));
  }

  /** As the tab "Files changed" has them, with a rename as two paths. */
  get changedPaths(): string[] {
    const args = ["diff", "--name-only", "--no-renames", "-z", `${this.baseTip}...${this.head}`];
    return this.once("paths", () => this.repo.git.text(...args).match(/[^\0]+/g) ?? []);
  }

  push(files: Files): void {
    this.head = this.repo.git.commit(this.ref, [this.head], files);
    this.emit("synchronize");
  }

  /** Points the branch at a commit that exists, by force unless that is a fast-forward. */
  reset(commit: string): void {
    if (this.repo.git.text("merge-base", this.head, commit) !== this.head) {
      this.issueEvents.push({ id: this.repo.github.nextId(), event: "head_ref_force_pushed" });
    }
    this.repo.git.text("update-ref", this.ref, commit);
    this.head = commit;
    this.emit("synchronize");
  }

  comment(login: string, body: string): Comment {
    return this.repo.addComment(this, this.repo.github.user(login), body);
  }

  review(user: User, state: Review["state"]): Review {
    const { github } = this.repo;
    const review = { id: github.nextId(), user, state, commit_id: this.head, submitted_at: github.now() };
    this.reviews.push(review);
    this.emit("submitted", "pull_request_review", user);
    return review;
  }

  dismiss(review: Review): void {
    review.state = "DISMISSED";
    this.emit("dismissed", "pull_request_review");
  }

  /** "Commit suggestion" on the latest one. */
  applySuggestion(): void {
    const comment = this.reviewComments.at(-1);
    const suggested = comment?.body.match(/^(`{3,})suggestion\n(.*?)^\1$/ms)?.[2];
    if (!comment || suggested === undefined) throw new Error("There is no suggestion to apply.");
    const lines = this.repo.git
      .bytes(["show", `${this.head}:${comment.path}`])
      .toString()
      .split(/(?<=\n)/);
    const start = comment.start_line ?? comment.line;
    lines.splice(start - 1, comment.line - start + 1, suggested);
    this.push({ [comment.path]: lines.join("") });
  }

  merge(by?: Actor): string {
    const commit = this.testMerge;
    if (!commit) throw new Error("It conflicts with its base.");
    Object.assign(this, { state: "closed", merged: true });
    this.emit("closed", "pull_request", by?.user);
    this.repo.moveBranch(this.base, commit, by);
    return commit;
  }

  emit(action: string, name = "pull_request", sender: User = this.user): void {
    this.updated_at = this.repo.github.now();
    const number = name === "pull_request" ? { number: this.number } : {};
    this.repo.emit(name, { action, ...number, pull_request: this.summary() }, sender);
  }

  /** As lists and webhooks have it. */
  summary(): Record<string, unknown> {
    const { number, state, draft, user, title, updated_at, repo } = this;
    const fork = this.forkDeleted ? null : { full_name: `${user.login}/${repo.fullName.split("/")[1]}`, fork: true };
    return {
      ...{ number, state, draft, user, title, updated_at },
      html_url: `${repo.github.url}/${repo.fullName}/pull/${number}`,
      labels: this.labels.map((name) => ({ name })),
      head: { sha: this.head, ref: `patch-${number}`, repo: fork },
      base: { sha: this.baseAtOpening, ref: this.base, repo: repo.toJSON() },
    };
  }

  toJSON(): Record<string, unknown> {
    const tested = this.repo.testMerges && !this.merged;
    return {
      ...this.summary(),
      merged: this.merged,
      mergeable: tested ? this.testMerge !== undefined : null,
      merge_commit_sha: (tested && this.testMerge) || null,
      changed_files: this.changedPaths.length,
    };
  }

  private once<T>(name: string, compute: () => T): T {
    const key = `${name} ${this.baseTip} ${this.head}`;
    if (!this.memo.has(key)) this.memo.set(key, compute());
    return this.memo.get(key) as T;
  }
}
