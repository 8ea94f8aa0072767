import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import type { Probot } from "probot";
import { messageOf } from "../errors.ts";
import { remoteOf } from "../github/client.ts";
import { affectsReview, taskOf } from "../github/events.ts";
import { isOutage } from "../github/failures.ts";
import { ApiSource } from "../github/gather/api-source.ts";
import { monitorReader } from "../github/monitor-branch.ts";
import { type Octokit, type RetryPolicy, withRetries } from "../github/retries.ts";
import { STATE_BRANCH } from "../monitor/state.ts";
import type { EvaluatorPool } from "./evaluator-pool.ts";
import { RepositoryScheduler } from "./repository-scheduler.ts";

export interface InstallationsOptions {
  readonly probot: Probot;
  /** Acts as the app itself. */
  readonly octokit: Octokit;
  readonly pool: EvaluatorPool;
  readonly retryPolicy: RetryPolicy;
  readonly log: Logger;
}

interface WebhookDelivery {
  readonly action?: string;
  readonly installation?: { readonly id: number };
  readonly repository?: { readonly full_name: string };
}

/** The actions of `installation` and `installation_repositories` that give us more to do. */
const WIDENING = new Set(["created", "added", "unsuspend", "new_permissions_accepted"]);
/** The pause during an outage, in multiples of `retryMs`. */
const OUTAGE_PAUSE = 30;

/** Passes each task to the scheduler of its repository. Only `login` waits for GitHub. */
export class Installations {
  /** Each installation has one client, because GitHub counts rate limits by installation. */
  private readonly clients = new Map<number, Promise<Octokit>>();
  private readonly schedulers = new Map<string, RepositoryScheduler>();
  private botLogin?: Promise<string>;
  private pendingJobs = 0;
  private closed = false;

  constructor(private readonly options: InstallationsOptions) {}

  /** The jobs that are not done yet. */
  get pending(): number {
    return [...this.schedulers.values()].reduce((sum, { queue }) => sum + queue.size, this.pendingJobs);
  }

  /** The account that the app acts as. */
  login(): Promise<string> {
    this.botLogin ??= this.options.octokit.rest.apps.getAuthenticated().then(
      ({ data }) => `${data?.slug}[bot]`,
      (error) => {
        this.botLogin = undefined;
        throw error;
      },
    );
    return this.botLogin;
  }

  receive(name: string, payload: unknown): void {
    const { action = "", installation, repository } = payload as WebhookDelivery;
    if (name.startsWith("installation") && WIDENING.has(action)) this.catchUp();
    if (!installation || !repository || !affectsReview(name, payload)) return;
    void this.runInBackground("webhook", async () => {
      const task = taskOf(name, payload, await this.login());
      if (task) (await this.schedulerOf(installation.id, repository.full_name))?.take(task);
    });
  }

  catchUp(): void {
    const { octokit } = this.options;
    void this.runInBackground("catch-up", async () => {
      const installations = await octokit.paginate(octokit.rest.apps.listInstallations, { per_page: 100 });
      for (const { id, suspended_at } of installations) {
        if (!suspended_at) void this.runInBackground(`catch-up ${id}`, () => this.catchUpOn(id));
      }
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.schedulers.values()].map(({ queue }) => queue.close()));
  }

  private async catchUpOn(installation: number): Promise<void> {
    const octokit = await this.clientOf(installation);
    const repositories = await octokit.paginate(octokit.rest.apps.listReposAccessibleToInstallation, { per_page: 100 });
    for (const { full_name, archived } of repositories) {
      if (!archived) (await this.schedulerOf(installation, full_name))?.catchUp();
    }
  }

  /** Retries for as long as GitHub is down, and never rejects. */
  private async runInBackground(job: string, work: () => Promise<void>): Promise<void> {
    const { log, retryPolicy } = this.options;
    this.pendingJobs++;
    for (let again = true; again && !this.closed; ) {
      try {
        await work();
        again = false;
      } catch (error) {
        again = isOutage(error);
        log.error({ job, error: messageOf(error), willRetry: again }, "failed");
        if (again) await sleep(OUTAGE_PAUSE * retryPolicy.retryMs, undefined, { ref: false });
      }
    }
    this.pendingJobs--;
  }

  private async schedulerOf(installation: number, repository: string): Promise<RepositoryScheduler | undefined> {
    const { pool, retryPolicy, log } = this.options;
    const botLogin = await this.login();
    const remote = remoteOf(await this.clientOf(installation), repository);
    const key = `${installation} ${repository}`;
    if (!this.schedulers.has(key) && !this.closed) {
      const source = new ApiSource(remote);
      const monitor = monitorReader(remote, STATE_BRANCH);
      const context = { remote, source, monitor, evaluator: pool.evaluator(), botLogin, retryMs: retryPolicy.retryMs };
      this.schedulers.set(key, new RepositoryScheduler(context, log.child({ repository })));
    }
    return this.schedulers.get(key);
  }

  private clientOf(installation: number): Promise<Octokit> {
    const { probot, retryPolicy } = this.options;
    const client =
      this.clients.get(installation) ?? probot.auth(installation).then((octokit) => withRetries(octokit, retryPolicy));
    this.clients.set(installation, client);
    return client;
  }
}
