import type { JSX } from "preact";
import { useCallback, useLayoutEffect, useState } from "preact/hooks";
import { clientNamed, PANEL } from "../../model/clients.ts";
import { parseHeader, sameAnswer, withHeader } from "../../model/request.ts";
import type { TraceLine } from "../../report/trace.ts";
import { useAnswer } from "../browser/use-answer.ts";
import { LineButton, Section } from "../components/blocks.tsx";
import { CauseNote, EndlessNote, HopList } from "../components/explanation-card.tsx";
import { Code, Message, Tag } from "../components/text.tsx";
import type { Trace } from "../core/explain.ts";
import { countText } from "../words.ts";
import type { LineMark } from "./code-setup.ts";
import { SelectField, TextField } from "./controls.tsx";
import type { DraftProps } from "./editor-context.ts";

const MAX_STEPS = 200;
const CLIENT_OPTIONS = [
  ...PANEL.map(({ name, label }) => ({ value: name, label })),
  { value: "", label: "other headers…" },
];

interface PlaygroundProps extends DraftProps {
  onLine(line: number): void;
  /** Gets the lines of the file that the request met. */
  onMarks(marks: readonly LineMark[]): void;
}

/** Asks the draft of an `.htaccess` for a PURL as one client would, and shows each rule and condition that is tried. */
export function Playground({ context, opened: { file, base }, text, onLine, onMarks }: PlaygroundProps): JSX.Element {
  const [purl, setPurl] = useState(`${base}/`);
  const [name, setName] = useState(PANEL[0]?.name ?? "");
  const [own, setOwn] = useState({ accept: "text/turtle", userAgent: "", other: "" });
  const client = clientNamed(name);
  const ask = useCallback(() => {
    const usual = { accept: own.accept.trim() || undefined, userAgent: own.userAgent.trim() || undefined };
    const other = parseHeader(own.other.trim());
    const typed = other ? withHeader(usual, ...other) : usual;
    return context.tracer.trace({ file, text }, { purl, client: client?.headers ?? typed });
  }, [context, file, text, purl, client, own]);
  const { value: trace, error, fresh } = useAnswer(ask);
  useLayoutEffect(() => {
    if (fresh) onMarks(marksOf(trace, file));
  }, [trace, fresh, file, onMarks]);

  return (
    <Section id="try" title="Try a PURL">
      <div class="request">
        <TextField label="PURL" value={purl} onInput={setPurl} />
        <SelectField label="Client" options={CLIENT_OPTIONS} value={name} onChange={setName} />
        {!client && (
          <>
            <TextField label="Accept" value={own.accept} onInput={(accept) => setOwn({ ...own, accept })} />
            <TextField
              label="User-Agent"
              value={own.userAgent}
              onInput={(userAgent) => setOwn({ ...own, userAgent })}
            />
            <TextField
              label="Another header"
              placeholder="Accept-Language: de"
              help={
                own.other.trim() !== "" && !parseHeader(own.other.trim()) && "It is sent once it reads Name: value."
              }
              value={own.other}
              onInput={(other) => setOwn({ ...own, other })}
            />
          </>
        )}
      </div>
      {client && (
        <p class="hint sent">
          Accept: <Code text={client.headers.accept ?? ""} />
        </p>
      )}
      <div role="status" class="traced" aria-busy={!fresh}>
        {error && <p class="banner bad">The request could not be tried. {error}</p>}
        {!trace && !fresh && <p class="hint">Working it out…</p>}
        {trace && <TracedAnswer trace={trace} />}
        {!trace && !error && fresh && <p class="hint">That is not a PURL of {context.settings.domain}.</p>}
      </div>
      {trace && trace.lines.length > 0 && (
        <details class="card fold traced" aria-busy={!fresh} open>
          <summary>What Apache tries</summary>
          <ol class="rows trace">
            {trace.lines.slice(0, MAX_STEPS).map((step, index) => (
              <Step key={index} step={step} onLine={step.file === file ? onLine : undefined} />
            ))}
            {trace.lines.length > MAX_STEPS && (
              <li class="hint">And {countText(trace.lines.length - MAX_STEPS, "more step")}.</li>
            )}
          </ol>
        </details>
      )}
    </Section>
  );
}

/** A line that is tried twice keeps its last result. A rule that matches may still be stopped by its conditions. */
function marksOf(trace: Trace | undefined, file: string): LineMark[] {
  const marks = new Map<number, LineMark>();
  for (const { file: own, line, kind, matched } of trace?.lines ?? []) {
    if (own !== file || line === undefined || marks.get(line)?.state === "applied") continue;
    marks.set(line, { line, state: kind === "applied" ? "applied" : matched ? "matched" : "missed" });
  }
  return [...marks.values()];
}

function TracedAnswer({ trace: { hops, before, endless } }: { trace: Trace }): JSX.Element {
  const [now] = hops;
  const cause = hops.at(-1)?.cause;
  return (
    <div class="card padded trial">
      <HopList hops={hops} before={now && !sameAnswer(before, now) ? before : undefined} />
      {cause && <CauseNote cause={cause} />}
      {endless && <EndlessNote />}
    </div>
  );
}

/** `onLine` is given for a step in the file that is being edited. */
function Step({ step, onLine }: { step: TraceLine; onLine?(line: number): void }): JSX.Element {
  const { kind, file, line, directive, matched, text } = step;
  return (
    <li class={kind === "condition" || kind === "applied" ? "nested" : undefined}>
      {line !== undefined && directive !== undefined && (
        <p class="step-head">
          <Tag tone={kind === "applied" ? "good" : matched ? "info" : "plain"}>
            {kind === "applied" ? "applies" : matched ? "match" : "no match"}
          </Tag>
          {onLine ? (
            <LineButton line={line} onLine={onLine} />
          ) : (
            <span>
              {file}, line {line}
            </span>
          )}
          {kind !== "applied" && <Code text={directive} />}
        </p>
      )}
      <p class={kind === "condition" ? "hint one-line" : "hint"} title={text.replaceAll("`", "")}>
        <Message text={text} />
      </p>
    </li>
  );
}
