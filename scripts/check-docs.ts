// Writes docs/checks.md from the checks themselves. A test fails when the page is stale.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { CHECK_GROUPS, type CheckListing } from "../src/checks/catalog.ts";
import type { CheckInfo } from "../src/checks/check.ts";

export const PAGE = new URL("../docs/checks.md", import.meta.url);

const INTRODUCTION = `<!-- Written by \`npm run docs\` from src/checks/. Edit the checks, not this page. -->

# Checks

Each mistake that a [review](review.md) reports is a **finding**, and ends with the id of the check that found it. Only what a
change introduces counts against it. A fault that was there before is shown, and stops nobody.

| Severity | Meaning | Effect |
|---|---|---|
| error | The server would fail, be unsafe or not do what the file says, or another project's PURLs are affected | Blocks the change |
| warning | Very likely a mistake | Someone other than the author must approve |
| notice | Worth knowing | None; folded away in the comment |

A check that is marked **locked** protects other projects, the server or a deploy, and its severity cannot be changed. A check
that is marked with a kind of file looks only at that kind.`;

const INSTRUCTIONS = `## Apply the fixes

Where a repair is certain, the finding carries it. This applies them, changes no other line, and saves each file in the
encoding and with the line ends that it had:

\`\`\`sh
purl-steward check --base origin/HEAD --fix
\`\`\`

Without \`--base\` it mends old findings too, which may change where published PURLs lead. Read the diff before you commit.

## Waive a warning

Put a comment with the check's id and a reason right above the entry or product, or on one of its lines:

\`\`\`yaml
entries:
# purl-steward: allow date-mismatch: the tag was made a day before the release
- exact: /2024-01-31/abc.owl
  replacement: https://example.org/abc/v2024-01-30/abc.owl
\`\`\`

The warning becomes a notice that shows the reason. The comment covers that one entry, product or top-level key, and may
list several ids with commas between them. For a deleted entry, put it above the one that now stands in its place. Errors
cannot be waived. An \`.htaccess\` file takes [the same comment](htaccess.md#comments).

## Change a severity

Admins set a check to \`error\`, \`warning\`, \`notice\` or \`off\` in \`purl-steward.yml\`:

\`\`\`yaml
checks:
  missing-test: warning
  dead-host: off
\`\`\`

This takes effect once it is merged, so a change cannot switch off a check that it fails.`;

const FORMAT_NAMES = { yaml: "YAML files", htaccess: "`.htaccess` files" } as const;

export function checksPage(): string {
  const groups = CHECK_GROUPS.filter(({ checks }) => checks.length > 0);
  const index = ["| Subject | Checks |", "|---|---|", ...groups.map(indexRowOf)].join("\n");
  return `${[INTRODUCTION, index, INSTRUCTIONS, ...groups.flatMap(sectionOf)].join("\n\n")}\n`;
}

/** The ids are in alphabetical order, since a reader comes with one from a finding. */
function indexRowOf({ title, checks }: CheckListing): string {
  const ids = checks.map(({ id }) => id).toSorted();
  return `| ${title} | ${ids.map((id) => `[${id}](#${id})`).join(", ")} |`;
}

function sectionOf({ title, checks }: CheckListing): string[] {
  const entries = checks.map(
    (check) => `### ${check.id}\n\n**${check.title}** (${labelsOf(check)})\n\n${check.explanation}`,
  );
  return [`## ${title}`, ...entries];
}

function labelsOf({ severity, locked, format }: CheckInfo): string {
  return [severity, locked && "locked", format && FORMAT_NAMES[format]].filter(Boolean).join(", ");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, checksPage());
