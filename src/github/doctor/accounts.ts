import { queryGraphql, type Remote } from "../client.ts";
import { statusOf } from "../failures.ts";

export interface Account {
  readonly login: string;
  readonly id?: number;
  readonly isOrganisation: boolean;
}

type AccountsAnswer = Readonly<
  Record<string, { readonly __typename: string; readonly login: string; readonly databaseId?: number } | null>
>;

const LOGINS_PER_QUERY = 100;
/** GraphQL needs a token. Without one, GitHub allows 60 requests an hour. */
const MAX_SINGLE_LOOKUPS = 30;

/** The account of each login, or null if GitHub says that there is none. A login without an answer is left out. */
export async function lookUpLogins(remote: Remote, logins: readonly string[]): Promise<Map<string, Account | null>> {
  const accounts = new Map<string, Account | null>();
  for (let start = 0; start < logins.length; start += LOGINS_PER_QUERY) {
    const batch = logins.slice(start, start + LOGINS_PER_QUERY);
    const answer = await queryAccounts(remote, batch).catch(() => undefined);
    if (!answer) break;
    for (const [index, login] of batch.entries()) {
      const node = answer[`a${index}`];
      if (node === undefined) continue;
      accounts.set(
        login,
        node && { login: node.login, id: node.databaseId, isOrganisation: node.__typename === "Organization" },
      );
    }
  }
  for (const username of logins.filter((login) => !accounts.has(login)).slice(0, MAX_SINGLE_LOOKUPS)) {
    const account = await accountIn(remote.octokit.rest.users.getByUsername({ username }));
    if (account === undefined) break;
    accounts.set(username, account);
  }
  return accounts;
}

/** Null if GitHub says that there is no such account, and undefined if it did not say. */
export function lookUpId({ octokit }: Remote, id: number): Promise<Account | null | undefined> {
  return accountIn(octokit.request("GET /user/{account_id}", { account_id: id }));
}

/** Unlike `user`, `repositoryOwner` answers null for a login that nobody has, and does not fail the query. */
function queryAccounts(remote: Remote, logins: readonly string[]): Promise<AccountsAnswer | undefined> {
  const aliases = logins.map((_, index) => `a${index}`);
  const fields = aliases.map(
    (alias) => `${alias}: repositoryOwner(login: $${alias}) { __typename login ... on User { databaseId } }`,
  );
  const query = `query Accounts(${aliases.map((alias) => `$${alias}: String!`).join(", ")}) {\n${fields.join("\n")}\n}`;
  const variables = Object.fromEntries(aliases.map((alias, index) => [alias, logins[index]]));
  return queryGraphql(remote, query, variables);
}

function accountIn(
  request: Promise<{ data: { login: string; id: number | bigint; type: string } }>,
): Promise<Account | null | undefined> {
  return request.then(
    ({ data: { login, id, type } }) => ({ login, id: Number(id), isOrganisation: type === "Organization" }),
    (error) => (statusOf(error) === 404 ? null : undefined),
  );
}
