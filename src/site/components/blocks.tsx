// The building blocks that several pages share.
import type { ComponentChildren, JSX } from "preact";
import { numberText } from "../words.ts";

interface SectionProps {
  readonly id: string;
  readonly title: string;
  readonly count?: number;
  readonly hint?: string;
  readonly children: ComponentChildren;
}

export function Section({ id, title, count, hint, children }: SectionProps): JSX.Element {
  return (
    <section class="section" id={id} aria-labelledby={`${id}-title`}>
      <h2 id={`${id}-title`}>
        {title} {count !== undefined && <span class="count">{numberText(count)}</span>}
      </h2>
      {hint && <p class="hint">{hint}</p>}
      {children}
    </section>
  );
}

/** A page's title, with what stands below it. */
export function PageHead({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="page-head">
      <div>
        <h1>{title}</h1>
        {children}
      </div>
    </div>
  );
}

/** A card that is closed until its summary is clicked. */
export function Fold({ summary, children }: { summary: string; children: ComponentChildren }): JSX.Element {
  return (
    <details class="card fold">
      <summary>{summary}</summary>
      {children}
    </details>
  );
}

/** One row of a `dl`. */
export function Pair({ name, children }: { name: string; children: ComponentChildren }): JSX.Element {
  return (
    <div>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

export function Chips({ links }: { links: readonly { href: string; text: string; class?: string }[] }): JSX.Element {
  return (
    <ul class="chips">
      {links.map(({ text, ...attributes }, index) => (
        <li key={index}>
          <a {...attributes}>{text}</a>
        </li>
      ))}
    </ul>
  );
}

/** Moves the editor's cursor to a line. */
export function LineButton({
  line,
  word = "Line",
  onLine,
}: {
  line: number;
  word?: string;
  onLine(line: number): void;
}): JSX.Element {
  return (
    <button type="button" class="link" onClick={() => onLine(line)}>
      {word} {line}
    </button>
  );
}
