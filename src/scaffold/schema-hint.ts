/** Where a repository keeps its copies of the schemas, so that editors complete and check its files offline. */
export const SCHEMA_FOLDER = ".schema";

/** The comment by which editors find the schema of `file`, a path from the repository's root. */
export function schemaHint(file: string, schema: "project" | "settings"): string {
  const up = "../".repeat(file.split("/").length - 1) || "./";
  return `# yaml-language-server: $schema=${up}${SCHEMA_FOLDER}/${schema}.schema.json`;
}
