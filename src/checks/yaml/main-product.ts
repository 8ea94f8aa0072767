import { mainProductOf } from "../../formats/yaml/layout.ts";
import { projectsOf } from "../../formats/yaml/project.ts";
import { resolve } from "../../model/resolve.ts";
import { quoteValue } from "../../text/quote.ts";
import type { StateCheck } from "../check.ts";
import { fileNameOf } from "../file-types.ts";
import { filesWithFaults } from "../scope.ts";

export const MAIN_PRODUCT: StateCheck = {
  id: "main-product",
  severity: "warning",
  format: "yaml",
  title: "The project lacks its main product",
  explanation:
    "Tools and registries load a project from one well-known PURL, under OBO's preset `<id>.owl`. List it under `products`, with the URL of the file itself. An entry does not do, since entries are below the project's base. A namespace that has no products says `products: none`.",
  *run({ service, namespaces }) {
    const { root } = service.settings;
    const faulty = filesWithFaults(service);
    for (const project of projectsOf({ namespaces })) {
      const name = mainProductOf(service.settings, project.id);
      if (name === undefined || project.shared || project.declaresNoProducts) continue;
      // It may be listed, with a fault that has its own error.
      if (faulty.has(project.file) && project.text.includes(`- ${name}`)) continue;
      const { rule } = resolve(service.routing, { path: `${root}/${name}` });
      if (rule && rule.origin.role !== "fallback") continue;
      const { extension } = fileNameOf(name);
      const alike = project.products.find((product) => fileNameOf(product.name.value).extension === extension);
      const advice = alike
        ? `Rename ${quoteValue(alike.name.value)} to ${quoteValue(name)}, or add it.`
        : `Add ${quoteValue(`- ${name}: URL`)} under \`products\`.${project.products.length > 0 ? "" : " If there are none, write `products: none`."}`;
      yield {
        file: project.file,
        line: ((alike ?? project.products[0])?.name ?? project.idspace).line,
        message: `${quoteValue(`${root}/${name}`)}, from which tools load this project, would not be defined. ${advice}`,
        subject: name,
      };
    }
  },
};
