import type { Impact } from "../analysis/impact/impact.ts";
import type { Manifest } from "./release/manifest.ts";
import type { Drift } from "./release/stored.ts";

/** What `deploy`, `rollback` and `sync` did, or on a dry run would do. */
export interface DeployOutcome {
  readonly dryRun: boolean;
  readonly hosts: readonly HostOutcome[];
}

export interface HostOutcome {
  readonly destination: string;
  readonly switched: boolean;
  /** Its live server gave the release's answers after the switch. */
  readonly verified: boolean;
  readonly release: ReleaseSummary;
  readonly before?: ReleaseSummary;
  /** Absent where the earlier answers are not known, as on a first deploy. */
  readonly impact?: Impact;
  /** Present where `sync` left a release live whose files were changed on the host. */
  readonly drift?: readonly Drift[];
}

export interface ReleaseSummary extends Pick<Manifest, "name" | "created" | "target" | "digest"> {
  readonly commit?: string;
  /** It was built with changes that the commit lacks. */
  readonly modified: boolean;
}

export function summaryOf({ name, created, target, digest, commit }: Manifest): ReleaseSummary {
  return { name, created, target, digest, commit: commit?.id, modified: commit?.modified ?? false };
}
