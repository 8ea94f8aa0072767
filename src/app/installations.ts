import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import type { Probot } from "probot";
import { messageOf } from "../errors.ts";
import { type Octokit, remoteOf } from "../github/client.ts";
import { isTelling, taskOf } from "../github/events.ts";
import { isOutage } from "../github/failures.ts";
import { ApiSource } from "../github/gather/api-source.ts";
import { type Patience, withRetries } from "../github/retries.ts";
import type { JudgePool } from "./judge-pool.ts";
import { RepositoryDesk } from "./repository-desk.ts";

export interface Surroundings {
  readonly probot: Probot;
  /** Acts as the app itself. */
  readonly octokit: Octokit;
  readonly pool: JudgePool;
  readonly patience: Patience;
  readonly log: Logger;
}

interface Delivery {
  readonly action?: string;
  readonly installation?: { readonly id: number };
  readonly repository?: { readonly full_name: string };
}

/** The actions of `installation` and `installation_repositories` that give us more to do. */
const WIDENING = new Set(["created", "added", "unsuspend", "new_permissions_accepted"]);
/** In units of the first pause. */
const OUTAGE_PAUSE = 30;

/** Hands work to the desk of its repository. No method but `login` waits for GitHub. */
export class Installations {
  /** One client each, since rate limits are by installation. */
  private readonly clients = new Map<number, Promise<Octokit>>();
  private readonly desks = new Map<string, RepositoryDesk>();
  private botLogin?: Promise<string>;
  private errands = 0;
  private closed = false;

  constructor(private readonly surroundings: Surroundings) {}

  /** The jobs that are not done yet. */
  get pending(): number {
    return [...this.desks.values()].reduce((sum, { queue }) => sum + queue.size, this.errands);
  }

  /** The account that the app acts as. */
  login(): Promise<string> {
    this.botLogin ??= this.surroundings.octokit.rest.apps.getAuthenticated().then(
      ({ data }) => `${data?.slug}[bot]`,
      (error) => {
        this.botLogin = undefined;
        throw error;
      },
    );
    return this.botLogin;
  }

  receive(name: string, payload: unknown): void {
    const { action = "", installation, repository } = payload as Delivery;
    if (name.startsWith("installation") && WIDENING.has(action)) this.catchUp();
    if (!installation || !repository || !isTelling(name, payload)) return;
    void this.errand("webhook", async () => {
      const task = taskOf(name, payload, await this.login());
      if (task) (await this.deskOf(installation.id, repository.full_name))?.take(task);
    });
  }

  catchUp(): void {
    const { octokit } = this.surroundings;
    void this.errand("catch-up", async () => {
      const installations = await octokit.paginate(octokit.rest.apps.listInstallations, { per_page: 100 });
      for (const { id, suspended_at } of installations) {
        if (!suspended_at) void this.errand(`catch-up ${id}`, () => this.catchUpOn(id));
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

  /** Outlasts an outage, and never rejects. */
  private async errand(job: string, work: () => Promise<void>): Promise<void> {
    const { log, patience } = this.surroundings;
    this.errands++;
    for (let again = true; again && !this.closed; ) {
      try {
        await work();
        again = false;
      } catch (error) {
        again = isOutage(error);
        log.error({ job, error: messageOf(error), willRetry: again }, "failed");
        if (again) await sleep(OUTAGE_PAUSE * patience.retryMs, undefined, { ref: false });
      }
    }
    this.errands--;
  }

  private async deskOf(installation: number, repository: string): Promise<RepositoryDesk | undefined> {
    const { pool, patience, log } = this.surroundings;
    const botLogin = await this.login();
    const remote = remoteOf(await this.clientOf(installation), repository);
    const key = `${installation} ${repository}`;
    if (!this.desks.has(key) && !this.closed) {
      const source = new ApiSource(remote);
      const steward = { remote, source, judge: pool.judge(), botLogin, retryMs: patience.retryMs };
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
