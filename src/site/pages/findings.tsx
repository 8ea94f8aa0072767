import type { JSX } from "preact";
import type { Finding } from "../../checks/check.ts";
import { visible } from "../../text/quote.ts";
import { Fold } from "../components/blocks.tsx";
import { FindingItem, worstFirst } from "../components/finding-item.tsx";
import { countText } from "../words.ts";

const MAX_FOLDED = 300;

interface FindingsProps {
  /** The way from the page to the site's root. */
  readonly root?: string;
  readonly findings: readonly Finding[];
  /** How many to show unfolded. */
  readonly maxOpen: number;
  place(finding: Finding): { readonly text: string; readonly href?: string };
}

/** The worst few errors and warnings in full; the rest, and all notices, folded away. */
export function Findings({ root, findings, maxOpen, place }: FindingsProps): JSX.Element {
  const sorted = findings.toSorted(worstFirst);
  const open = sorted.filter(({ severity }) => severity !== "notice").slice(0, maxOpen);
  const folded = sorted.slice(open.length);
  const list = (items: readonly Finding[], style: string): JSX.Element => (
    <ul class={style}>
      {items.map((finding, index) => {
        const { text, href } = place(finding);
        const shown = href ? <a href={href}>{visible(text)}</a> : visible(text);
        return <FindingItem key={index} root={root} finding={finding} place={shown} />;
      })}
    </ul>
  );
  return (
    <>
      {open.length > 0 && list(open, "card rows")}
      {folded.length > 0 && (
        <Fold summary={countText(folded.length, folded[0]?.severity === "notice" ? "notice" : "more finding")}>
          {list(folded.slice(0, MAX_FOLDED), "rows")}
          {folded.length > MAX_FOLDED && (
            <p class="padded hint">
              And {countText(folded.length - MAX_FOLDED, "more finding")}. <code>purl-steward check</code> lists them
              all.
            </p>
          )}
        </Fold>
      )}
    </>
  );
}
