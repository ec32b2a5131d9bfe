import { createMemo, createSignal, type JSX, Show } from "solid-js";
import {
  FIGURES,
  type Figure,
  type Figures,
  type Report,
  type ReportRow,
} from "../../../shared/reports/report.ts";
import { Button } from "../../ui/button.tsx";
import { formatNumber } from "../../ui/format.ts";
import { personPath } from "../../ui/paths.ts";
import { t } from "../../ui/text.ts";
import { formatFigure, groupLabel } from "./labels.ts";

/** A cheap phone takes seconds to lay out thousands of rows. */
const ROWS_AT_FIRST = 200;

/** The charted figure comes first, so that a phone shows it without scrolling. A register's comes last. */
export function ReportTable(props: { report: Report; figure: Figure }): JSX.Element {
  const [showsAll, setShowsAll] = createSignal(false);
  const figures = createMemo((): Figure[] => {
    const { report, days, by, personId } = props.report;
    const isOfOnePupil = personId || by.includes("pupil");
    const all = new Set([...(days ? [] : [props.figure]), ...FIGURES[report]]);
    return [...all].filter((figure) => figure !== "pupils" || !isOfOnePupil);
  });
  const cells = (row: Figures): JSX.Element =>
    figures().map((figure) => <td>{formatFigure(figure, row[figure])}</td>);
  const line = (row: ReportRow): JSX.Element => (
    <tr>
      {row.groups.map((group, index) => (
        <th scope="row" dir="auto">
          {props.report.by[index] === "pupil" ? (
            <a href={`${personPath(group.id ?? "")}/report-card`}>{group.name}</a>
          ) : (
            groupLabel(props.report.by[index], group)
          )}
        </th>
      ))}
      {props.report.days?.map((day) => {
        const status = row.marks?.[day];
        return <td class={`mark ${status ?? ""}`}>{status && t.reports.letters[status]}</td>;
      })}
      {cells(row)}
    </tr>
  );
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it */}
      <div class="figures list" classList={{ wide: !!props.report.days }} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {props.report.by.map((grouping) => (
                <th>{t.reports.groupings[grouping]}</th>
              ))}
              {props.report.days?.map((day) => (
                <th class="mark">{formatNumber(Number(day.slice(8)))}</th>
              ))}
              {figures().map((figure) => (
                <th class="number">{t.reports.figures[figure]}</th>
              ))}
            </tr>
          </thead>
          <tbody>{props.report.rows.slice(0, showsAll() ? undefined : ROWS_AT_FIRST).map(line)}</tbody>
          <tfoot>
            <tr>
              <th scope="row" colSpan={props.report.by.length + (props.report.days?.length ?? 0)}>
                {t.reports.total}
              </th>
              {cells(props.report.total)}
            </tr>
          </tfoot>
        </table>
      </div>
      <Show when={!showsAll() && props.report.rows.length > ROWS_AT_FIRST}>
        <Button onClick={() => setShowsAll(true)}>{t.reports.showAll(props.report.rows.length)}</Button>
      </Show>
    </>
  );
}
