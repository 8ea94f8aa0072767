import { GitHub } from "@actions/github/lib/utils";
import { isGraphqlRefusal } from "./failures.ts";
import { type Octokit, type RetryPolicy, withRetries } from "./retries.ts";

/** A repository, and a client that may act on it. */
export interface Remote {
  readonly octokit: Octokit;
  /** To spread into a request's parameters. */
  readonly repo: { readonly owner: string; readonly repo: string };
}

export interface Connection {
  /** Without one, only what is public can be read. */
  readonly token?: string;
  /** `owner/name` */
  readonly repository: string;
  readonly apiUrl?: string;
  readonly retryPolicy?: RetryPolicy;
}

/** The account that a workflow's own token stands for. */
export const WORKFLOW_LOGIN = "github-actions[bot]";

export function connect({ token, repository, apiUrl, retryPolicy }: Connection): Remote {
  const baseUrl = apiUrl || "https://api.github.com";
  const octokit = new GitHub({ auth: token || undefined, baseUrl, userAgent: "purl-steward" });
  return remoteOf(withRetries(octokit, retryPolicy), repository);
}

export function remoteOf(octokit: Octokit, repository: string): Remote {
  const [, owner, repo] = repository.match(/^([\w.-]+)\/([\w.-]+)$/) ?? [];
  if (!owner || !repo) throw new Error(`"${repository}" is not the name of a repository, such as owner/name.`);
  return { octokit, repo: { owner, repo } };
}

/** The answer to a query, or nothing if it was refused. */
export async function queryGraphql<T>(
  { octokit }: Remote,
  text: string,
  variables: Readonly<Record<string, unknown>>,
): Promise<T | undefined> {
  try {
    // A query is sent as a POST, but changes nothing.
    return await octokit.graphql<T>(text, { ...variables, request: { repeatable: true } });
  } catch (error) {
    if (isGraphqlRefusal(error)) return undefined;
    throw error;
  }
}

/** GitHub ignores the case of a login. */
export function sameLogin(a: string | undefined, b: string): boolean {
  return a?.toLowerCase() === b.toLowerCase();
}
