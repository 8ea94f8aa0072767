import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Finding } from "../../checks/check.ts";
import type { Fix } from "../../model/problem.ts";
import { counted } from "../../review/review.ts";
import type { Answered } from "../browser/use-answer.ts";
import { Fold, LineButton, Section } from "../components/blocks.tsx";
import { FindingItem, worstFirst } from "../components/finding-item.tsx";
import { Message, type Tone } from "../components/text.tsx";
import type { DraftReview } from "../core/draft-service.ts";
import { countText } from "../words.ts";

interface ChecksProps {
  readonly file: string;
  readonly checked: Answered<readonly Finding[]>;
  /** Says which checks ran out of budget, if any did. */
  readonly cutShort?: string;
  /** The form has new fields that are still empty, and whose findings are held back. */
  readonly unfinished: boolean;
  /** Absent while nothing is changed. */
  readonly review?: DraftReview;
  onLine(line: number): void;
  onFix(fixes: readonly Fix[]): void;
}

const MAX_SHOWN = 50;

export function Checks(props: ChecksProps): JSX.Element {
  const { file, checked, cutShort, onLine, onFix } = props;
  const status = useRef<HTMLParagraphElement>(null);
  const findings = checked.value?.toSorted(worstFirst) ?? [];
  const added = findings.filter(({ introduced }) => introduced);
  const old = findings.filter(({ introduced }) => !introduced);
  const fixOf = (finding: Finding): Fix | undefined => (finding.file === file ? finding.fix : undefined);
  const fixes = added.flatMap((finding) => fixOf(finding) ?? []);
  const [tone, verdict] = verdictOf(props);

  const fixButton = (chosen: readonly Fix[], label: string): JSX.Element => {
    const apply = (): void => {
      onFix(chosen);
      // The button is about to be removed, so the keyboard focus has to move elsewhere first.
      status.current?.focus({ preventScroll: true });
    };
    return (
      <button type="button" class="button small" onClick={apply}>
        <Message text={label} />
      </button>
    );
  };
  const list = (items: readonly Finding[], style: string): JSX.Element => (
    <ul class={style}>
      {items.slice(0, MAX_SHOWN).map((finding, index) => {
        const fix = fixOf(finding);
        const { line } = finding;
        const place =
          finding.file === file ? <LineButton line={line} onLine={onLine} /> : `${finding.file}, line ${line}`;
        return (
          <FindingItem key={index} finding={finding} place={place}>
            {fix && fixButton([fix], `Fix: ${fix.description}`)}
          </FindingItem>
        );
      })}
      {items.length > MAX_SHOWN && <li class="hint">And {countText(items.length - MAX_SHOWN, "more finding")}.</li>}
    </ul>
  );

  return (
    <Section id="checks" title="Checks">
      <p class={`banner ${tone}`} role="status" aria-busy={!checked.fresh} tabIndex={-1} ref={status}>
        <Message text={verdict} />
      </p>
      {cutShort && <p class="hint">{cutShort}</p>}
      {added.length > 0 && list(added, "card rows")}
      {fixes.length > 1 && <p>{fixButton(fixes, `Apply all ${fixes.length} fixes`)}</p>}
      {old.length > 0 && (
        <Fold summary={`${countText(old.length, "finding")} that the file already had`}>{list(old, "rows")}</Fold>
      )}
    </Section>
  );
}

function verdictOf({ checked: { value: findings, error }, cutShort, review, unfinished }: ChecksProps): [Tone, string] {
  if (error) return ["bad", `The checks could not run. ${error}`];
  if (!findings) return ["plain", "Checking…"];
  const [errors, warnings] = [counted(findings, "error").length, counted(findings, "warning").length];
  if (errors > 0) return ["bad", `${countText(errors, "error")}. The review would block this change.`];
  if (unfinished) return ["plain", "Fill in the new fields, and they will be checked."];
  if (warnings > 0) return ["warn", `${countText(warnings, "warning")}. Someone other than you would have to approve.`];
  if (cutShort) return ["warn", "Not every check could finish, so an admin would have to approve."];
  if (!review || review.verdict === "blocked") return ["plain", "Every check of the review runs as you type."];
  const { forAdmins, owners } = review;
  if (forAdmins.length > 0)
    return ["good", `All checks pass. An admin must approve, because ${forAdmins.join(" and ")}.`];
  if (owners.length === 0)
    return ["good", "All checks pass. An admin must approve, because the file has no owner yet."];
  const names = owners.map((name) => `@${name}`).join(" or ");
  return ["good", `All checks pass. It is ready to merge once ${names} proposes or approves it.`];
}
