import type { JSX } from "preact";
import { useCallback, useState } from "preact/hooks";
import { messageOf } from "../../errors.ts";
import {
  addsNothing,
  type ReleaseEntry,
  type ReleasePlan,
  whyNotCurrent,
  whyNothing,
} from "../../scaffold/release/plan-release.ts";
import type { Pointer } from "../../scaffold/release/pointers.ts";
import { versionFault } from "../../scaffold/release/release-urls.ts";
import { useAnswer } from "../browser/use-answer.ts";
import { Code, Message } from "../components/text.tsx";
import { countText } from "../words.ts";
import { TextField } from "./controls.tsx";
import type { DraftProps } from "./editor-context.ts";

interface AddReleaseProps extends DraftProps {
  onChange(text: string): void;
  onPropose(): void;
}

export function AddRelease(props: AddReleaseProps): JSX.Element {
  const [added, setAdded] = useState<{ version: string; text: string }>();
  const finish = (version: string, text: string): void => {
    setAdded({ version, text });
    props.onChange(text);
  };
  if (added?.text !== props.text) return <ReleaseForm {...props} onAdd={finish} />;
  return (
    <div class="fields">
      <p class="banner good" tabIndex={-1} ref={takeFocus}>
        The release {added.version} is in your draft. See what will change, and then propose it.
      </p>
      <div class="actions">
        <button type="button" class="button primary" onClick={props.onPropose}>
          Go on to propose it
        </button>
        <button type="button" class="button" onClick={() => setAdded(undefined)}>
          Add another
        </button>
      </div>
    </div>
  );
}

function takeFocus(element: HTMLElement | null): void {
  element?.focus();
}

function ReleaseForm(props: AddReleaseProps & { onAdd(version: string, text: string): void }): JSX.Element {
  const { context, opened, text, onAdd } = props;
  const { file, base } = opened;
  // The Swedish locale formats a date as ISO 8601 does, and unlike `toISOString` it uses the contributor's time zone.
  const [typed, setTyped] = useState(new Date().toLocaleDateString("sv"));
  const [urls, setUrls] = useState<Readonly<Record<string, string>>>({});
  const [current, setCurrent] = useState<boolean>();
  const [failure, setFailure] = useState<string>();
  const version = typed.trim();
  const fault = versionFault(version);
  const ask = useCallback(
    async () => (fault ? undefined : context.checker.planRelease({ file, text }, { version, urls, current })),
    [context, file, text, version, urls, current, fault],
  );
  const { value, error } = useAnswer(ask);
  // The fields of another version's plan would file what is typed under the wrong path.
  const plan = value?.version === version ? value : undefined;

  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    try {
      const settled = await ask();
      if (settled && !addsNothing(settled)) onAdd(version, await context.checker.addRelease({ file, text }, settled));
    } catch (cause) {
      setFailure(messageOf(cause));
    }
  };

  return (
    <form class="fields" onSubmit={submit} onInput={() => setFailure(undefined)}>
      <p>A release gets PURLs of its own, which must lead to the same content for ever.</p>
      <TextField
        label="Version"
        help="Its date, such as 2025-01-31, or its number."
        required
        value={typed}
        onInput={setTyped}
        error={fault}
      />
      <div role="status">{plan && <PlanNote plan={plan} />}</div>
      {plan?.entries.map((entry) => (
        <TextField
          key={entry.path}
          label={
            <>
              Where <Code text={base + entry.path} /> leads
            </>
          }
          type="url"
          placeholder="https://"
          help={helpFor(entry)}
          value={urls[entry.path] ?? entry.target}
          onInput={(url) => setUrls({ ...urls, [entry.path]: url })}
        />
      ))}
      {plan && plan.moves.length > 0 && (
        <div class="field">
          <label class="choice">
            <input
              type="checkbox"
              checked={current ?? plan.current}
              onChange={(event) => setCurrent(event.currentTarget.checked)}
            />
            <span>Make it the current version, which moves {countText(plan.moves.length, "PURL")} to it</span>
          </label>
          <PurlList pointers={plan.moves} />
        </div>
      )}
      {plan?.current && plan.staying.length > 0 && (
        <div class="field">
          <p>These lead to other releases, and stay there:</p>
          <PurlList pointers={plan.staying} />
        </div>
      )}
      {(error ?? failure) && (
        <p class="banner bad" role="alert">
          <Message text={error ?? failure ?? ""} />
        </p>
      )}
      <div class="actions">
        <button type="submit" class="button primary" disabled={fault !== undefined || (plan && addsNothing(plan))}>
          Add the release
        </button>
      </div>
    </form>
  );
}

function PlanNote({ plan }: { plan: ReleasePlan }): JSX.Element | null {
  const { coveredAt, takenAt, model, entries } = plan;
  const advice = entries.length > 1 ? "Check each URL, and clear any that this release lacks." : "Check the URL.";
  const sentences = addsNothing(plan)
    ? [whyNothing(plan), coveredAt !== undefined && "Change the URL below only if this release is elsewhere."]
    : [
        takenAt !== undefined && `Its entries are already on line ${takenAt}.`,
        coveredAt !== undefined && `Line ${coveredAt} answers for every release that has no entry of its own.`,
        takenAt === undefined && model !== undefined && `This follows the release ${model}. ${advice}`,
        whyNotCurrent(plan),
      ];
  const note = sentences.filter(Boolean).join(" ");
  return note === "" ? null : (
    <p class="banner info">
      <Message text={note} />
    </p>
  );
}

function helpFor({ kind, state }: ReleaseEntry): string {
  const sentences = [
    state === "unknown" && "Nothing in the file suggests this URL.",
    state === "left out" && "It is left out of this release.",
    kind === "prefix" && "A folder, ending in /. The rest of each PURL is added to it.",
  ];
  return sentences.filter(Boolean).join(" ");
}

function PurlList({ pointers }: { pointers: readonly Pointer[] }): JSX.Element {
  return (
    <ul class="purl-list hint">
      {[...new Set(pointers.map(({ purl }) => purl))].map((purl) => (
        <li key={purl}>
          <Code text={purl} />
        </li>
      ))}
    </ul>
  );
}
