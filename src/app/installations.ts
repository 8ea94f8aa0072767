import type { Logger } from "pino";
import type { Probot } from "probot";
import { messageOf } from "../errors.ts";
import { type Octokit, remoteOf } from "../github/client.ts";
import { isTelling, taskOf } from "../github/events.ts";
import { ApiSource } from "../github/gather/api-source.ts";
import { type Patience, withRetries } from "../github/retries.ts";
import type { JudgePool } from "./judge-pool.ts";
import { RepositoryDesk } from "./repository-desk.ts";

export interface Surroundings {
  readonly probot: Probot;
  /** Acts as the app itself. */
  readonly octokit: Octokit;
  readonly botLogin: string;
  readonly pool: JudgePool;
  readonly patience: Patience;
  readonly log: Logger;
}

interface Delivery {
  readonly action?: string;
  readonly installation?: { readonly id: number };
  readonly repository?: { readonly full_name: string };
}

/** Hands each webhook to the desk of its repository. */
export class Installations {
  /** One client each, since rate limits are by installation. */
  private readonly clients = new Map<number, Promise<Octokit>>();
  private readonly desks = new Map<string, RepositoryDesk>();
  private searches = 0;
  private closed = false;

  constructor(private readonly surroundings: Surroundings) {}

  /** The jobs that are not done yet. */
  get pending(): number {
    return [...this.desks.values()].reduce((sum, { queue }) => sum + queue.size, this.searches);
  }

  /** Only queues the work, and waits for no request, so that the webhook is answered at once. */
  async receive(name: string, payload: unknown): Promise<void> {
    const { action, installation, repository } = payload as Delivery;
    if (!installation) return;
    if (
      name.startsWith("installation") &&
      /^(?:created|added|unsuspend|new_permissions_accepted)$/.test(action ?? "")
    ) {
      void this.catchUp();
    }
    const task = isTelling(name, payload) && taskOf(name, payload, this.surroundings.botLogin);
    if (task && repository) (await this.deskOf(installation.id, repository.full_name))?.take(task);
  }

  /** Never rejects. */
  async catchUp(): Promise<void> {
    const { octokit } = this.surroundings;
    await this.search(async () => {
      for (const { id, suspended_at } of await octokit.paginate(octokit.rest.apps.listInstallations, {
        per_page: 100,
      })) {
        if (!suspended_at) void this.search(() => this.catchUpOn(id));
      }
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.desks.values()].map(({ queue }) => queue.close()));
  }

  private async catchUpOn(installation: number): Promise<void> {
    const octokit = await this.clientOf(installation);
    const repositories = await octokit.paginate(octokit.rest.apps.listReposAccessibleToInstallation, { per_page: 100 });
    for (const { full_name, archived } of repositories) {
      if (!archived) (await this.deskOf(installation, full_name))?.catchUp();
    }
  }

  private async search(work: () => Promise<void>): Promise<void> {
    this.searches++;
    await work().catch((error) => this.surroundings.log.error({ error: messageOf(error) }, "could not catch up"));
    this.searches--;
  }

  private async deskOf(installation: number, repository: string): Promise<RepositoryDesk | undefined> {
    const { botLogin, pool, patience, log } = this.surroundings;
    const remote = remoteOf(await this.clientOf(installation), repository);
    const key = `${installation} ${repository}`;
    if (!this.desks.has(key) && !this.closed) {
      const steward = {
        remote,
        source: new ApiSource(remote),
        judge: pool.judge(),
        botLogin,
        retryMs: patience.retryMs,
      };
      this.desks.set(key, new RepositoryDesk(steward, log.child({ repository })));
    }
    return this.desks.get(key);
  }

  private clientOf(installation: number): Promise<Octokit> {
    const { probot, patience } = this.surroundings;
    const client =
      this.clients.get(installation) ?? probot.auth(installation).then((octokit) => withRetries(octokit, patience));
    this.clients.set(installation, client);
    return client;
  }
}
