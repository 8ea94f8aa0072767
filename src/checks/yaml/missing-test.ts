import type { Service } from "../../formats/format.ts";
import { entryOf } from "../../formats/yaml/compile-entry.ts";
import { type Entry, type Project, projectsOf, purlOf } from "../../formats/yaml/project.ts";
import { resolve } from "../../model/resolve.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";

export const MISSING_TEST: StateCheck = {
  id: "missing-test",
  severity: "notice",
  format: "yaml",
  title: "A prefix or regex has no test",
  explanation:
    "An exact entry is its own test, but nothing shows where a prefix or regex sends a real PURL, or notices when a later edit changes that. Add `tests:` to the entry, with a `from` path and the `to` URL that you have opened in a browser.",
  *run({ service, namespaces }) {
    for (const project of projectsOf({ namespaces })) {
      const tested = reachedByFileTests(service, project);
      for (const entry of project.entries) {
        if (entry.kind === "exact" || entry.tests.length > 0 || tested.has(entry)) continue;
        if (!entry.replacement && entry.branches.length === 0) continue;
        const message = `No test shows where the ${entry.kind} ${quoteValue(purlOf(project, entry))} sends a real PURL. Add \`tests:\` with a \`from\` and a \`to\`.`;
        yield { file: project.file, line: entry.line, message };
      }
    }
  },
};

function reachedByFileTests({ routing }: Service, { base, tests }: Project): Set<Entry | undefined> {
  return new Set(tests.map(({ from, accept }) => entryOf(resolve(routing, { path: base + from.value, accept }).rule)));
}
