import { code, type Problem } from "../../config/problem.ts";
import type { Project } from "../../config/project.ts";
import { foldCase } from "../../routing/bytes.ts";
import type { StateCheck } from "../check.ts";
import { isOwnName } from "./claims.ts";

export const FOREIGN_PRODUCT: StateCheck = {
  id: "foreign-product",
  severity: "error",
  locked: true,
  title: "A product's name is not the project's own",
  explanation:
    "Products are served directly under the root, beside every other project's products and terms. So a product's name must start with the project's id, followed by `.`, `-` or `_`. Any other name takes a PURL that belongs to another project, or may one day. It is usually left over from a copied file.",
  *run({ service, projects }): Iterable<Problem> {
    for (const project of projects.filter(({ shared }) => !shared)) {
      for (const { name } of project.products) {
        const path = `${service.settings.root}/${name.value}`;
        if (isOwnName(project, path)) continue;
        const owner = ownerOf(service.projects, path);
        const whose = owner ? `belongs to ${code(owner.file)}` : "is outside this project's names";
        const own = `${project.id}${/\.[^.]+$/.exec(name.value)?.[0] ?? ".owl"}`;
        const message = `This product would claim ${code(path)}, which ${whose}. Start its name with the project's id, as in ${code(own)}.`;
        yield { file: project.file, line: name.line, message, subject: name.value };
      }
    }
  },
};

/** Projects come with a longer id before one that is its prefix. */
function ownerOf(projects: readonly Project[], path: string): Project | undefined {
  return projects.find(
    (project) => !project.shared && (isOwnName(project, path) || foldCase(project.base) === foldCase(path)),
  );
}
