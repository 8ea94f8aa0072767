import { idOfFile } from "./layout.ts";
import { code, type Fault } from "./problem.ts";
import type { Project } from "./project.ts";
import { readHandWritten } from "./read-hand-written.ts";
import { type ProjectReading, readProject } from "./read-project.ts";
import { readSettings } from "./read-settings.ts";
import type { Repository } from "./repository.ts";
import { SETTINGS_FILE } from "./settings.ts";
import { sameFile, type Tree } from "./tree.ts";

export function readRepository(tree: Tree, previous?: Repository): Repository {
  const read = readSettings(tree);
  const reusable = previous && sameFile(previous.tree, tree, SETTINGS_FILE) ? previous : undefined;
  const settings = reusable?.settings ?? read.settings;
  const readings = new Map<string, ProjectReading>();
  for (const [file, entry] of tree) {
    const known = reusable && sameFile(reusable.tree, tree, file) ? reusable.readings.get(file) : undefined;
    const id = known ? undefined : idOfFile(settings, file);
    if (known) readings.set(file, known);
    else if (id !== undefined) readings.set(file, readProject(settings, id, file, entry));
  }
  const projects = [...readings.values()].map(({ project }) => project).filter((project) => project !== undefined);
  projects.sort(inRuleOrder);
  const handWritten = readHandWritten(tree);
  const faults = [read, ...readings.values(), handWritten].flatMap((reading) => reading.faults);
  return {
    tree,
    settings,
    projects,
    readings,
    handWritten: handWritten.rules,
    faults: [...faults, ...duplicates(projects)],
  };
}

/** A longer id comes before one that is its prefix, so that `apollo_sv` is tried before `apollo`. */
function inRuleOrder(a: Project, b: Project): number {
  if (a.shared !== b.shared) return a.shared ? -1 : 1;
  const [first, second] = [a.id.toLowerCase(), b.id.toLowerCase()];
  if (first === second) return a.id < b.id ? -1 : 1;
  if (first.startsWith(second) || second.startsWith(first)) return second.length - first.length;
  return first < second ? -1 : 1;
}

function duplicates(projects: readonly Project[]): Fault[] {
  const claims = new Map<string, Project[]>();
  for (const project of projects) {
    const idspace = project.idspace.value.toLowerCase();
    if (!project.shared || project.id.toLowerCase() === idspace)
      claims.set(idspace, [...(claims.get(idspace) ?? []), project]);
  }
  return [...claims].flatMap(([idspace, claimants]) => {
    if (claimants.length === 1) return [];
    // The file that is named after the IDSPACE holds it by right, unless another is too.
    const named = claimants.filter((project) => project.id.toLowerCase() === idspace);
    const blamed = claimants.filter((project) => named.length !== 1 || project !== named[0]);
    return blamed.map((project) => {
      const other = [...named, ...claimants].find((claimant) => claimant !== project);
      const message = `${code(other?.file ?? "")} claims the IDSPACE ${code(project.idspace.value)} too, and IDSPACEs must differ by more than case. Give this project its own.`;
      return { rule: "duplicate-idspace", file: project.file, line: project.idspace.line, message };
    });
  });
}
