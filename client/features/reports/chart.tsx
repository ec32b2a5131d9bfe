/** One ink, and figures written beside the bars: nothing depends on telling colours apart. */
import { type JSX, Show } from "solid-js";
import { type Figure, isTime, PERCENTAGES, type Report } from "../../../shared/reports/report.ts";
import { directionOf } from "../../ui/languages.ts";
import { t } from "../../ui/text.ts";
import { formatFigure, groupLabel } from "./labels.ts";

const WIDTH = 320;
const LINE = 34;
const MOST_BARS = 60;
const PLOT = { left: 40, top: 16, height: 110 };
/** With more columns than this, their figures would overlap. */
const MOST_LABELLED = 7;

interface Series {
  points: { label: string; value: number; text: string }[];
  top: number;
  figure: Figure;
}

/** A right-to-left chart lies to the left of zero. The style sheet turns its shapes round, and this places its words. */
function along(x: number): number {
  return directionOf(t.language) === "rtl" ? -x : x;
}

function Bars({ points, top }: Series): JSX.Element {
  return points.map(({ label, value, text }, index) => (
    <g transform={`translate(0 ${index * LINE})`}>
      <text y="13">{label.length > 36 ? `${[...label].slice(0, 35).join("")}…` : label}</text>
      <text x={along(WIDTH)} y="13" class="end strong">
        {text}
      </text>
      <rect class="rail" y="18" width={WIDTH} height="10" />
      <rect y="18" width={(WIDTH * value) / top} height="10" />
    </g>
  ));
}

function Columns({ points, top, figure }: Series): JSX.Element {
  const step = (WIDTH - PLOT.left) / points.length;
  const yOf = (value: number): number => PLOT.top + PLOT.height * (1 - value / top);
  const labelEvery = Math.ceil(points.length / (points.some(({ label }) => label.length > 8) ? 2 : 5));
  return (
    <>
      {[0, top / 2, top].map((value) => (
        <>
          <path d={`M${PLOT.left} ${yOf(value)}H${WIDTH}`} />
          <text x={along(PLOT.left - 4)} y={yOf(value) + 4} class="end">
            {formatFigure(figure, value)}
          </text>
        </>
      ))}
      {points.map(({ label, value, text }, index) => (
        <g transform={`translate(${along(PLOT.left + (index + 0.5) * step)})`}>
          <rect x={-0.35 * step} y={yOf(value)} width={0.7 * step} height={yOf(0) - yOf(value)} />
          {points.length <= MOST_LABELLED && (
            <text y={yOf(value) - 4} class="middle strong">
              {text}
            </text>
          )}
          {index % labelEvery === Math.floor((labelEvery - 1) / 2) && (
            <text y={yOf(0) + 16} class="middle">
              {label}
            </text>
          )}
        </g>
      ))}
    </>
  );
}

export function Chart(props: { report: Report; figure: Figure }): JSX.Element {
  const isOverTime = (): boolean =>
    props.report.by.length === 1 && isTime(props.report.by[0]) && props.report.by[0] !== "term";
  const series = (): Series => {
    const { report, figure } = props;
    const points = report.rows.map((row) => ({
      label: row.groups.map((group, index) => groupLabel(report.by[index], group)).join(t.common.separator),
      value: Math.max(row[figure] ?? 0, 0),
      text: formatFigure(figure, row[figure]),
    }));
    const most = Math.max(1, ...points.map(({ value }) => value));
    return { points, figure, top: PERCENTAGES.includes(figure) ? 100 : most + (most % 2) };
  };
  return (
    <Show when={isOverTime() || props.report.rows.length <= MOST_BARS}>
      <svg
        class="chart card"
        role="img"
        aria-label={t.reports.chart(t.reports.figures[props.figure])}
        viewBox={`${Math.min(0, along(WIDTH))} 0 ${WIDTH} ${isOverTime() ? 148 : props.report.rows.length * LINE}`}
      >
        {isOverTime() ? Columns(series()) : Bars(series())}
      </svg>
    </Show>
  );
}
