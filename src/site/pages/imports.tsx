import type { JSX } from "preact";
import { fails } from "../../monitor/state.ts";
import { Section } from "../components/blocks.tsx";
import { Code, Tag, Url } from "../components/text.tsx";
import { projectPage } from "../paths.ts";
import type { Import } from "../site.ts";

interface ImportListProps {
  readonly id: string;
  readonly title: string;
  readonly items: readonly Import[];
  /** The project whose page this is. */
  readonly project: string;
}

/** Which ontology imports which, as the monitor last read it. */
export function ImportList({ id, title, items, project }: ImportListProps): JSX.Element | null {
  if (items.length === 0) return null;
  const named = (text: string, owner: string): JSX.Element =>
    owner === project ? (
      <Code text={text} />
    ) : (
      <a href={`../${projectPage(owner)}`}>
        <Code text={text} />
      </a>
    );
  return (
    <Section id={id} title={title} count={items.length}>
      <ul class="card rows">
        {items.map(({ iri, importer, imported }) => (
          <li key={`${importer.project} ${iri}`}>
            <p>
              {named(importer.purl, importer.project)} imports{" "}
              {imported ? named(imported.purl, imported.project) : <Url url={iri} />}{" "}
              {imported && fails(imported.state) && <Tag tone="bad">does not resolve</Tag>}
            </p>
          </li>
        ))}
      </ul>
    </Section>
  );
}
