import type { Remote } from "../github/client.ts";
import { type Issue, listOwnIssues, openIssue, updateIssue } from "../github/issues.ts";
import type { Incident } from "../monitor/incidents.ts";
import {
  type IssueMemory,
  issueBody,
  issueKeyOf,
  issueTitle,
  latestFallOf,
  memoryOf,
  newsComment,
  RECOVERED_COMMENT,
  recoveredBody,
} from "../monitor/issue-text.ts";

const LABEL = "purl-monitor";
/**
 * A first run may find many incidents, and GitHub limits how fast issues are created. The rest wait for the next run.
 */
export const MAX_NEW_ISSUES = 30;

type TrackedIssue = Issue & IssueMemory;

/** Updates the issues to match the incidents. It needs only the stored state, so the next run repairs a failed one. */
export async function syncIssues(remote: Remote, botLogin: string, incidents: readonly Incident[]): Promise<void> {
  const kept = new Map<string, TrackedIssue>();
  for (const issue of await listOwnIssues(remote, botLogin)) {
    const memory = memoryOf(issue.body);
    if (memory) kept.set(memory.key, { ...issue, ...memory });
  }
  let opened = 0;
  for (const incident of incidents) {
    const issue = kept.get(issueKeyOf(incident));
    kept.delete(issueKeyOf(incident));
    if (issue) await refresh(remote, issue, incident);
    else if (opened++ < MAX_NEW_ISSUES) {
      await openIssue(remote, botLogin, { title: issueTitle(incident), body: issueBody(incident), label: LABEL });
    }
  }
  for (const { number, open, body, latestFall } of kept.values()) {
    // If a person reopened an issue after its targets recovered, we leave it to them to close.
    if (open && latestFall !== undefined) {
      await updateIssue(remote, { number, open: false, body: recoveredBody(body) }, RECOVERED_COMMENT);
    }
  }
}

async function refresh(remote: Remote, issue: TrackedIssue, incident: Incident): Promise<void> {
  const { number, open, latestFall, mentioned } = issue;
  const body = issueBody(incident, mentioned);
  const news = latestFall === undefined || latestFallOf(incident) > latestFall;
  if (news) await updateIssue(remote, { number, open: true, body }, newsComment(incident, latestFall));
  else if (open && body !== issue.body) await updateIssue(remote, { number, open, body });
}
