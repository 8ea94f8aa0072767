import type { JSX } from "preact";
import type { Change } from "../../analysis/impact/impact.ts";
import type { Answer } from "../../model/request.ts";
import { coverageOf } from "../../report/change-rows.ts";
import { fromBytes } from "../../text/bytes.ts";
import type { Answered } from "../browser/use-answer.ts";
import { Pair, Section } from "../components/blocks.tsx";
import { clientText, HopPair } from "../components/explanation-card.tsx";
import { Code, Message, Tag, type Tone } from "../components/text.tsx";
import type { DraftReview } from "../core/draft-service.ts";
import { countText } from "../words.ts";

const TONES: Readonly<Record<Change["kind"], Tone>> = { added: "good", retargeted: "warn", removed: "bad" };
const MAX_SHOWN = 30;

export function Changes({
  review,
  changed,
}: {
  review: Answered<DraftReview | undefined>;
  changed: boolean;
}): JSX.Element {
  const { changes: all = [], unproven = [] } = (changed && review.value?.impact) || {};
  // Changes to paths that nobody would ask for come last, so that they do not push the others out of sight.
  const changes = all.toSorted((a, b) => Number(a.incidental ?? false) - Number(b.incidental ?? false));
  const pending = changed && !review.fresh;
  return (
    <Section id="changes" title="What will change" count={changes.length || undefined}>
      <div class="card" aria-busy={pending}>
        {changes.length === 0 ? (
          <p class="padded hint">{changed ? whyNone(review) : "Nothing yet."}</p>
        ) : (
          <table class="changes">
            <thead class="unseen">
              <tr>
                <th scope="col">Change</th>
                <th scope="col">PURL, before and after</th>
              </tr>
            </thead>
            <tbody>
              {changes.slice(0, MAX_SHOWN).map((change, index) => (
                <ChangeRow key={index} change={change} />
              ))}
            </tbody>
          </table>
        )}
      </div>
      {changes.length > MAX_SHOWN && <p class="hint">And {countText(changes.length - MAX_SHOWN, "more change")}.</p>}
      {unproven.map((reason) => (
        <p key={reason} class="banner warn">
          More may change. <Message text={reason} />
        </p>
      ))}
    </Section>
  );
}

function whyNone({ value, error, fresh }: Answered<DraftReview | undefined>): string {
  if (!fresh) return "Working it out…";
  if (!value?.impact) return error ?? "That cannot be told until the file can be read.";
  return value.impact.unproven.length > 0 ? "No change was found." : "Every PURL keeps its answer.";
}

function ChangeRow({ change }: { change: Change }): JSX.Element {
  const { kind, example, client = {}, before, after } = change;
  const coverage = coverageOf(change);
  return (
    <tr>
      <td>
        <Tag tone={TONES[kind]}>{kind}</Tag>
      </td>
      <td>
        <b>
          <Code text={coverage ?? example} />
        </b>{" "}
        {clientText(client) && <Tag tone="info">{clientText(client)}</Tag>}
        <dl class="pairs">
          {coverage && (
            <Pair name="Such as">
              <Code text={example} />
            </Pair>
          )}
          {kind !== "added" && <AnswerPair name="Before" answer={before} />}
          <AnswerPair name={kind === "added" ? "Goes to" : "After"} answer={after} />
        </dl>
      </td>
    </tr>
  );
}

function AnswerPair({ name, answer: { status, location } }: { name: string; answer: Answer }): JSX.Element {
  return <HopPair name={name} hop={{ status, location: location && (fromBytes(location) ?? location) }} />;
}
