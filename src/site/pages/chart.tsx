// Plain SVG, one column a run, stretched to the width that the page has.
import type { ComponentChildren, JSX } from "preact";
import type { TrendPoint } from "../../monitor/health.ts";
import { fails, type TargetState, works } from "../../monitor/state.ts";
import { countText, dayText, timeText } from "../words.ts";

interface ChartProps {
  readonly trend: readonly TrendPoint[];
  /** The whole period in one number. */
  readonly figure: string;
}

const COLUMN = 10;
const HEIGHT = 100;
/** A short history fills only part of the chart. */
const MIN_COLUMNS = 14;
/** One failure among thousands must still show. */
const MIN_BAR_HEIGHT = 3;

export function AvailabilityChart(props: ChartProps): JSX.Element {
  const bars = (height: (point: TrendPoint) => number, fromTop: boolean): string =>
    props.trend
      .map(
        (point, index) => `M${index * COLUMN + 1} ${fromTop ? 0 : HEIGHT}h8v${fromTop ? "" : "-"}${height(point)}h-8z`,
      )
      .join("");
  return (
    <Frame {...props} title="Availability" scale="failures in red">
      <path class="chart-unknown" d={bars(() => HEIGHT, true)} />
      <path class="chart-worked" d={bars((point) => heightOf(point, works), false)} />
      <path class="chart-failed" d={bars((point) => heightOf(point, fails), true)} />
    </Frame>
  );
}

export function TimeChart(props: ChartProps): JSX.Element {
  const slowest = Math.max(1, ...props.trend.map(({ medianMs = 0 }) => medianMs));
  const points = props.trend.flatMap(({ medianMs }, index) =>
    medianMs === undefined ? [] : { x: (index + 0.5) * COLUMN, y: Math.round(HEIGHT * (1 - medianMs / slowest)) },
  );
  const [first, last] = [points[0], points.at(-1)];
  const line = points.map(({ x, y }) => `L${x} ${y}`).join("");
  return (
    <Frame {...props} title="Median response time" scale={first ? `at most ${timeText(slowest)}` : "no answers"}>
      {first && last && (
        <>
          <path class="chart-area" d={`M${first.x} ${HEIGHT}${line}L${last.x} ${HEIGHT}z`} />
          <path class="chart-line" d={`M${first.x} ${first.y}${line}`} />
        </>
      )}
    </Frame>
  );
}

interface FrameProps extends ChartProps {
  readonly title: string;
  readonly scale: string;
  readonly children: ComponentChildren;
}

function Frame({ trend, figure, title, scale, children }: FrameProps): JSX.Element {
  const period = trend[0] ? `${countText(trend.length, "check")} since ${dayText(trend[0].at)}` : "no checks";
  const box = `0 0 ${Math.max(MIN_COLUMNS, trend.length) * COLUMN} ${HEIGHT}`;
  return (
    <figure class="card padded chart">
      <figcaption>
        <span class="label">{title}</span> <span class="figure">{figure}</span>
      </figcaption>
      <svg viewBox={box} preserveAspectRatio="none" role="img" aria-label={`${title}: ${figure} over ${period}`}>
        {children}
      </svg>
      <p class="chart-axis">
        <span>{period}</span> <span>{scale}</span>
      </p>
    </figure>
  );
}

function heightOf({ counts }: TrendPoint, test: (state: TargetState) => boolean): number {
  const all = Object.entries(counts) as [TargetState, number][];
  const sum = (items: typeof all): number => items.reduce((total, [, count]) => total + count, 0);
  const part = sum(all.filter(([state]) => test(state)));
  return part === 0 ? 0 : Math.max(MIN_BAR_HEIGHT, Math.round((HEIGHT * part) / sum(all)));
}
