import type { JSX } from "preact";
import { summaryOf, type TargetHealth, trendOf } from "../../monitor/health.ts";
import type { MonitorRun, TargetState } from "../../monitor/state.ts";
import { visible } from "../../text/quote.ts";
import { Fold } from "../components/blocks.tsx";
import { Code, Tag, type Tone, Url } from "../components/text.tsx";
import { searchLink } from "../paths.ts";
import { countText, dayText, percentText, timeText } from "../words.ts";
import { AvailabilityChart, TimeChart } from "./chart.tsx";

/** Worst first. */
const TONES: Readonly<Record<TargetState, Tone>> = {
  broken: "bad",
  "wrong-content": "bad",
  moved: "warn",
  unknown: "plain",
  ok: "good",
};
const ORDER = Object.keys(TONES);
const MAX_OPEN = 10;

export function lastRunText({ at, suspect }: MonitorRun): string {
  const doubt = " Nothing answered then, so the fault was probably in the monitor's own network.";
  return `Last checked on ${dayText(at)}.${suspect ? doubt : ""}`;
}

export function Charts({ targets }: { targets: readonly TargetHealth[] }): JSX.Element {
  const trend = trendOf(targets);
  const { availability, medianMs } = summaryOf(targets.flatMap(({ samples }) => samples));
  return (
    <div class="charts">
      <AvailabilityChart trend={trend} figure={percentText(availability)} />
      <TimeChart trend={trend} figure={timeText(medianMs)} />
    </div>
  );
}

interface TableProps {
  readonly targets: readonly TargetHealth[];
  /** The way from this page to the site's root. */
  readonly root: string;
}

/** The worst few in full, and the rest folded away. */
export function TargetTable({ targets, root }: TableProps): JSX.Element {
  const sorted = targets.toSorted((a, b) => ORDER.indexOf(a.state) - ORDER.indexOf(b.state));
  const open = sorted.filter(({ state }) => state !== "ok").slice(0, MAX_OPEN);
  const folded = sorted.slice(open.length);
  const noun = folded[0]?.state === "ok" ? "healthy target" : "more target";
  return (
    <>
      {open.length > 0 && (
        <div class="card">
          <Table targets={open} root={root} />
        </div>
      )}
      {folded.length > 0 && (
        <Fold summary={countText(folded.length, noun)}>
          <Table targets={folded} root={root} />
        </Fold>
      )}
    </>
  );
}

function Table({ targets, root }: TableProps): JSX.Element {
  return (
    <table>
      <thead>
        <tr>
          <th scope="col">PURL</th>
          <th scope="col">State</th>
          <th scope="col" class="number optional">
            Available
          </th>
          <th scope="col" class="number optional">
            Answers in
          </th>
        </tr>
      </thead>
      <tbody>
        {targets.map((target, index) => (
          <tr key={index}>
            <td>
              <a href={root + searchLink(target.purl)}>
                <Code text={target.purl} />
              </a>{" "}
              {target.accept && <Tag tone="info">{visible(target.accept)}</Tag>}
              {target.state !== "ok" && <TargetDetail target={target} />}
            </td>
            <td>
              <Tag tone={TONES[target.state]}>{target.state.replace("-", " ")}</Tag>
            </td>
            <td class="number optional">{percentText(target.availability)}</td>
            <td class="number optional">{timeText(target.medianMs)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function TargetDetail({ target: { url, detail, movedTo, fallen } }: { target: TargetHealth }): JSX.Element {
  const since = fallen && `reported on ${dayText(fallen.at)}`;
  return (
    <p class="leads hint">
      <Code text={url} />
      <br />
      {movedTo ? (
        <>
          now at <Url url={movedTo} />
        </>
      ) : (
        visible([detail, since].filter(Boolean).join("; "))
      )}
    </p>
  );
}
