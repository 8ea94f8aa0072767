import { getOctokit } from "@actions/github";
import { type Patience, withRetries } from "./retries.ts";

export type Octokit = ReturnType<typeof getOctokit>;

/** A repository, and a client that may act on it. */
export interface Remote {
  readonly octokit: Octokit;
  /** To spread into a request's parameters. */
  readonly repo: { readonly owner: string; readonly repo: string };
}

export interface Connection {
  readonly token: string;
  /** `owner/name` */
  readonly repository: string;
  readonly apiUrl?: string;
  readonly patience?: Patience;
}

export function connect({ token, repository, apiUrl, patience }: Connection): Remote {
  const octokit = getOctokit(token, { baseUrl: apiUrl || "https://api.github.com", userAgent: "purl-steward" });
  return remoteOf(withRetries(octokit, patience), repository);
}

export function remoteOf(octokit: Octokit, repository: string): Remote {
  const [, owner, repo] = repository.match(/^([\w.-]+)\/([\w.-]+)$/) ?? [];
  if (!owner || !repo) throw new Error(`"${repository}" is not the name of a repository, such as owner/name.`);
  return { octokit, repo: { owner, repo } };
}
