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
