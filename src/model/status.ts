const BY_NAME: Readonly<Record<string, number>> = {
  temporary: 302,
  permanent: 301,
  "see other": 303,
  "temporary redirect": 307,
  "permanent redirect": 308,
  forbidden: 403,
  "not found": 404,
  "not acceptable": 406,
  gone: 410,
};

/** The statuses that mod_alias has a word for. */
export const ALIAS_STATUSES: ReadonlyMap<string, number> = new Map([
  ["temp", 302],
  ["permanent", 301],
  ["seeother", 303],
  ["gone", 410],
]);

export const DEFAULT_STATUS = 302;

/** The status of a request that meets something the model does not cover. */
export const UNKNOWN_STATUS = 0;

const APACHE_STATUS = /^(?:10[0-2]|20[0-8]|226|30[0-578]|40\d|41[0-7]|42[1-4689]|431|451|50[0-8]|51[01])$/;

/** Whether Apache has a status line for this number. */
export function isApacheStatus(status: number): boolean {
  return APACHE_STATUS.test(String(status));
}

/** The number of a status that the schema has accepted. */
export function statusOf(written: unknown): number | undefined {
  return typeof written === "number" ? written : BY_NAME[String(written)];
}

/** As project files spell it. */
export function statusName(status: number): string | undefined {
  return Object.keys(BY_NAME).find((name) => BY_NAME[name] === status);
}

export function isRedirect(status: number): boolean {
  return status >= 300 && status < 400;
}

/** Whether clients may remember the redirect for good. */
export function isPermanent(status: number): boolean {
  return status === 301 || status === 308;
}
