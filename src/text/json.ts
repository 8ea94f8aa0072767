/** Whether a value that was parsed from JSON or YAML is a map of keys. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** What `--format json` prints. */
export function versionedJson(result: object): string {
  return JSON.stringify({ version: 1, ...result }, null, 2);
}
