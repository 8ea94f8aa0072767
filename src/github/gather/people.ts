import pLimit from "p-limit";
import { formerFilesAmong } from "../../review/ownership/folders.ts";
import type { Lookup, People, Person, Questions } from "../../review/ownership/people.ts";
import type { Remote } from "../client.ts";
import { isRefusal, rateLimitWaitMs, statusOf, unlessRefused } from "../failures.ts";
import type { Pull } from "../pulls.ts";
import type { ReviewContext } from "../review-context.ts";
import type { Conversation } from "./conversation.ts";
import { pushersOf } from "./pushes.ts";

/** A new file needs an admin whatever its history, so this limit cannot let a change through. */
const MAX_HISTORIES = 20;

/** Looks up the facts about people, except for the registry, which the evaluator reads. */
export async function gatherPeople(
  { remote, source }: ReviewContext,
  { author, head }: Pull,
  tip: string,
  { votes = [], instructions, pushLog }: Conversation,
  questions: Questions,
): Promise<People> {
  const pushers = pushersOf(pushLog, author);
  const speakers = [...votes, ...instructions].map(({ by }) => by);
  const involved = [author, ...(pushers.kind === "known" ? pushers.others : []), ...speakers];
  const logins = questions.needsWriteAccess ? involved.map(({ login }) => login) : [];
  const newFiles = [...questions.newFiles].slice(0, MAX_HISTORIES);
  const [writeAccess, teams, formerFiles] = await Promise.all([
    lookUpEach(logins, (login) => hasWriteAccess(remote, login)),
    lookUpEach(questions.teams, (team) => membersOf(remote, team)),
    formerFilesAmong(newFiles, (path) => unlessRefused(source.everHeld(tip, path))),
  ]);
  return { author, headCommit: head, pushers, votes, instructions, writeAccess, teams, formerFiles };
}

async function lookUpEach<T>(
  names: readonly string[],
  ask: (name: string) => Promise<T>,
): Promise<Map<string, Lookup<T>>> {
  const distinct = new Map(names.map((name) => [name.toLowerCase(), name]));
  const entries = await pLimit(4).map(distinct, async ([key, name]): Promise<[string, Lookup<T>]> => {
    try {
      return [key, { value: await ask(name) }];
    } catch (error) {
      const status = statusOf(error);
      if (status === undefined || rateLimitWaitMs(error) !== undefined) throw error;
      return [
        key,
        { unreadable: isRefusal(error) ? "GitHub does not show it to this bot" : `GitHub answered ${status}` },
      ];
    }
  });
  return new Map(entries);
}

// Not `author_association`, which hides private members and says nothing of access.
export async function hasWriteAccess({ octokit, repo }: Remote, username: string): Promise<boolean> {
  const { data } = await octokit.rest.repos.getCollaboratorPermissionLevel({ ...repo, username });
  return ["admin", "maintain", "write"].includes(data.permission);
}

export async function membersOf({ octokit }: Remote, team: string): Promise<Person[]> {
  const [org = "", team_slug = ""] = team.split("/");
  const members = await octokit.paginate(octokit.rest.teams.listMembersInOrg, { org, team_slug, per_page: 100 });
  return members.map(({ login, id }) => ({ login, id }));
}
