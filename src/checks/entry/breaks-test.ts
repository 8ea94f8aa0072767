import { code } from "../../config/problem.ts";
import type { Project } from "../../config/project.ts";
import { FALLBACK_FILE, SETTINGS_FILE } from "../../config/settings.ts";
import { changedPaths } from "../../config/tree.ts";
import { foldCase } from "../../routing/bytes.ts";
import { rulesOf } from "../../routing/compile-project.ts";
import { meets } from "../../routing/expectation.ts";
import { expectationsOf } from "../../routing/expectations.ts";
import { resolve } from "../../routing/resolve.ts";
import type { Service } from "../../routing/service.ts";
import { describeAnswer, describeRequest } from "../answers.ts";
import type { ChangeCheck } from "../check.ts";
import { filesWithFaults } from "../files-with-faults.ts";

export const BREAKS_TEST: ChangeCheck = {
  id: "breaks-test",
  severity: "error",
  locked: true,
  title: "A change breaks a test in another file",
  explanation:
    "A test in a file that the change leaves alone passed before, and fails now: a new rule answers its PURL first, or the rule that it relied on is gone. Narrow or restore the rule, or update the test in the same change.",
  *compare({ service: base }, { service: head, files }) {
    const changed = new Set(changedPaths(base.tree, head.tree));
    const faulty = filesWithFaults(head);
    const others = withinReach(base, head, changed).filter(({ file }) => !files.has(file));
    for (const { request, expected, project, line } of expectationsOf(head, others)) {
      const after = resolve(head.routing, request);
      if (meets(after, expected)) continue;
      const before = resolve(base.routing, request);
      // A file that cannot be read loses all its rules, and has its own error.
      if (!meets(before, expected) || faulty.has(before.rule?.file ?? "")) continue;
      const place = after.rule && changed.has(after.rule.file) ? after.rule : { file: project.file, line };
      const message = `${describeRequest(request)} would ${describeAnswer(after, expected)}, but ${code(`${project.file}:${line}`)} says that it should ${describeAnswer(expected, after)}. Leave that PURL as it was, or update the test too.`;
      yield { file: place.file, line: place.line, message };
    }
  },
};

/** The projects with a path that a rule of the changed files could match, before or after. */
function withinReach(base: Service, head: Service, changed: ReadonlySet<string>): readonly Project[] {
  if (changed.has(SETTINGS_FILE) || changed.has(FALLBACK_FILE)) return head.projects;
  const leads = [...new Set([base, head].flatMap((service) => leadsOf(service, changed)))];
  return head.projects.filter((project) => {
    const start = foldCase(project.base);
    return leads.some((lead) => lead.startsWith(start) || start.startsWith(lead));
  });
}

function leadsOf({ projects, settings }: Service, changed: ReadonlySet<string>): string[] {
  return projects
    .filter(({ file }) => changed.has(file))
    .flatMap((project) => {
      const { entries, products, terms } = rulesOf(settings, project);
      // Entries sit in their project's folder, and are tried for no path outside it.
      const loose = project.shared ? [...entries, ...products] : [...products, ...terms];
      return [...(project.shared ? [] : [foldCase(project.base)]), ...loose.map(({ lead }) => lead)];
    });
}
