import { structuredPatch } from "diff";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Finding } from "../../checks/check.ts";
import { counted } from "../../review/review.ts";
import { visible } from "../../text/quote.ts";
import { Code } from "../components/text.tsx";
import { handOver } from "../github-links.ts";
import { countText } from "../words.ts";
import type { DraftProps } from "./editor-context.ts";

interface ProposalProps extends DraftProps {
  readonly findings: readonly Finding[];
  onClose(): void;
}

/** Sends the contributor to GitHub, which makes the fork and the pull request itself, so the site needs no token. */
export function Proposal({
  context: { home },
  opened: { file, original },
  text,
  findings,
  onClose,
}: ProposalProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const isNew = original === undefined;
  const link = home && handOver(home, file, text, isNew);
  const errors = counted(findings, "error").length;
  const pasting = isNew ? "Paste the text into it." : "Select all that is in it, and paste over it.";
  return (
    <dialog class="card proposal" ref={dialog} aria-labelledby="proposal-title" onClose={onClose}>
      <div class="proposal-head">
        <h2 id="proposal-title">Propose this change</h2>
        <button type="button" class="button small" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </div>
      {errors > 0 && (
        <p class="banner bad">It still has {countText(errors, "error")}, so it cannot be merged as it is.</p>
      )}
      <ol class="steps">
        {link?.kind !== "prefilled" && <CopyStep text={text} />}
        {link ? (
          <li>
            <p>
              Open <Code text={file} /> on GitHub. {link.kind === "prefilled" ? "It is filled in for you." : pasting} If
              GitHub offers to fork the repository, accept.
            </p>
            <a class="button primary" href={link.url} target="_blank" rel="noreferrer">
              Open on GitHub
            </a>
          </li>
        ) : (
          <li>
            <p>
              In the PURL repository, {isNew ? "create" : "edit"} <Code text={file} />. {pasting}
            </p>
          </li>
        )}
        <li>
          <p>
            Choose <b>Commit changes</b>, then <b>Create pull request</b>. The review answers there
            {!isNew && ", and lists all that would change, even if the file is newer than this site"}.
          </p>
        </li>
      </ol>
      <Difference before={original ?? ""} after={text} />
    </dialog>
  );
}

function CopyStep({ text }: { text: string }): JSX.Element {
  const [outcome, setOutcome] = useState<"copied" | "refused">();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("copied");
    } catch {
      setOutcome("refused");
    }
  };
  return (
    <li>
      <p>Copy the whole file, with your change in it.</p>
      <textarea
        class="input mono"
        aria-label="The whole file"
        rows={3}
        readOnly
        value={text}
        onFocus={(event) => event.currentTarget.select()}
      />
      <div class="actions">
        <button type="button" class="button" onClick={copy}>
          Copy the file
        </button>
        <span class="hint" role="status">
          {outcome === "copied" && "Copied."}
          {outcome === "refused" && "The browser would not copy it. Click in the box above and copy it yourself."}
        </span>
      </div>
    </li>
  );
}

function Difference({ before, after }: { before: string; after: string }): JSX.Element {
  const { hunks } = structuredPatch("", "", before, after, "", "", { context: 1 });
  return (
    <figure class="decision difference">
      <figcaption>Your change</figcaption>
      {hunks.map(({ newStart, lines }) => (
        <pre key={newStart} class="listing">
          {lines.map((line, index) => {
            const Line = line.startsWith("+") ? "ins" : line.startsWith("-") ? "del" : "span";
            return line.startsWith("\\") ? null : (
              <Line key={index} data-line={line.charAt(0)}>{`${visible(line.slice(1))}\n`}</Line>
            );
          })}
        </pre>
      ))}
    </figure>
  );
}
