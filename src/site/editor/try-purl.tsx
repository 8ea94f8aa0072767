import type { JSX } from "preact";
import { useCallback, useState } from "preact/hooks";
import { sameAnswer } from "../../model/request.ts";
import { useAnswer } from "../browser/use-answer.ts";
import { LineButton, Section } from "../components/blocks.tsx";
import { EndlessNote, HopList, OtherClients, type PlaceRenderer, SourceLink } from "../components/explanation-card.tsx";
import { Code } from "../components/text.tsx";
import type { BeforeAndAfter } from "../core/draft-service.ts";
import type { DraftProps } from "./editor-context.ts";

interface TryProps extends DraftProps {
  onLine(line: number): void;
}

export function TryPurl({ context, opened: { file, base }, text, onLine }: TryProps): JSX.Element {
  const [purl, setPurl] = useState("");
  const ask = useCallback(
    async () => (purl ? context.checker.tryPurl({ file, text }, purl) : undefined),
    [context, file, text, purl],
  );
  const { value: trial, fresh } = useAnswer(ask);
  // The draft's lines are not those of the published file.
  const placeOf: PlaceRenderer = (place) =>
    place.file === file ? <LineButton line={place.line} word="line" onLine={onLine} /> : <SourceLink place={place} />;
  return (
    <Section id="try" title="Try a PURL">
      <input
        class="input mono"
        aria-label="A PURL to try"
        placeholder={`${base}/…`}
        autocapitalize="off"
        spellcheck={false}
        value={purl}
        onInput={(event) => setPurl(event.currentTarget.value)}
      />
      <div role="status">
        {trial && <TriedAnswer {...trial} placeOf={placeOf} />}
        {!trial && fresh && purl.trim() !== "" && <p class="hint">That is not a PURL of {context.settings.domain}.</p>}
      </div>
    </Section>
  );
}

function TriedAnswer({ before, after, placeOf }: BeforeAndAfter & { placeOf: PlaceRenderer }): JSX.Element {
  const [was, now] = [before.hops.at(-1), after.hops.at(-1)];
  return (
    <div class="card padded trial">
      <b>
        <Code text={after.purl.replace(/^\w+:\/\/[^/]*/, "")} />
      </b>
      <HopList hops={after.hops} before={was && now && !sameAnswer(was, now) ? was : undefined} placeOf={placeOf} />
      {after.endless && <EndlessNote />}
      <OtherClients route={after} placeOf={placeOf} />
    </div>
  );
}
