import type { ComponentChildren, JSX } from "preact";
import type { Branch, Entry, Project } from "../../formats/yaml/project.ts";
import type { Located } from "../../model/problem.ts";
import { Fold, Section } from "../components/blocks.tsx";
import { AnswerText, Code, Tag, Url } from "../components/text.tsx";
import { lineAnchor } from "../paths.ts";
import { countText } from "../words.ts";

const MAX_OPEN = 25;

export function Products({ project: { products }, root }: { project: Project; root: string }): JSX.Element | null {
  if (products.length === 0) return null;
  return (
    <Section id="products" title="Products" count={products.length}>
      <ul class="card rows">
        {products.map(({ name, target }) => (
          <RedirectRow key={name.line} source={`${root}/${name.value}`} line={name.line}>
            <p class="leads">
              <Url url={target.value} />
            </p>
          </RedirectRow>
        ))}
      </ul>
    </Section>
  );
}

export function Entries({ project: { base, entries } }: { project: Project }): JSX.Element | null {
  if (entries.length === 0) return null;
  const rows = entries.map((entry) => <EntryRow key={entry.line} base={base} entry={entry} />);
  return (
    <Section id="entries" title="Entries" count={entries.length} hint="The first one that matches a PURL answers it.">
      <ol class="card rows">{rows.slice(0, MAX_OPEN)}</ol>
      {rows.length > MAX_OPEN && (
        <Fold summary={countText(rows.length - MAX_OPEN, "more entry", "more entries")}>
          <ol class="rows">{rows.slice(MAX_OPEN)}</ol>
        </Fold>
      )}
    </Section>
  );
}

function EntryRow({ base, entry }: { base: string; entry: Entry }): JSX.Element {
  const { kind, source, queries, branches, replacement, status, line } = entry;
  const hasDefault = branches.length === 0 || replacement !== undefined;
  return (
    <RedirectRow source={kind === "regex" ? source.value : base + source.value} kind={kind} line={line}>
      {queries.length > 0 && (
        <p class="leads">
          Only with <Code text={queries.map(queryText).join(" or ")} />
        </p>
      )}
      {branches.map((branch) => (
        <p key={branch.line} class="leads">
          <Tag tone="info">{clientsOf(branch)}</Tag>{" "}
          <AnswerText answer={{ status: branch.status, location: branch.replacement?.value }} />
        </p>
      ))}
      {hasDefault && (
        <p class="leads">
          {branches.length > 0 && <Tag tone="info">by default</Tag>}{" "}
          <AnswerText answer={{ status, location: replacement?.value }} />
        </p>
      )}
    </RedirectRow>
  );
}

interface RedirectRowProps {
  readonly source: string;
  readonly kind?: Entry["kind"];
  readonly line: number;
  readonly children: ComponentChildren;
}

function RedirectRow({ source, kind = "exact", line, children }: RedirectRowProps): JSX.Element {
  return (
    <li class="redirect">
      <p>
        <Code text={source} /> {kind !== "exact" && <Tag>{kind}</Tag>}
      </p>
      <a class="line-link" href={`#${lineAnchor(line)}`}>
        line {line}
      </a>
      {children}
    </li>
  );
}

function clientsOf({ accept, browsers, queries }: Branch): string {
  return [...accept.map(({ value }) => value), ...(browsers ? ["browsers"] : []), ...queries.map(queryText)].join(", ");
}

function queryText({ value }: Located<string>): string {
  return `?${value.replace(/^\?/, "")}`;
}
