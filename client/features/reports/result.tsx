import { createEffect, createMemo, createSignal, type JSX, on, Show } from "solid-js";
import { MINUTE } from "../../../shared/durations.ts";
import { type Figure, pathOf, type Report, type ReportQuery } from "../../../shared/reports/report.ts";
import { csvNameOf, reportCsv } from "../../../shared/reports/report-csv.ts";
import { ask, readyValue, useWatch } from "../../data/index.ts";
import type { ReportView } from "../../data/reports/repository.ts";
import { Button } from "../../ui/button.tsx";
import { explain } from "../../ui/explain.ts";
import { formatMoment } from "../../ui/format.ts";
import { Blank, Notice } from "../../ui/notice.tsx";
import { Loading, StateView } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { useViewer } from "../../ui/viewer.ts";
import { Chart } from "./chart.tsx";
import { withLocalHeadings } from "./labels.ts";
import { ReportTable } from "./table.tsx";

export function PrintButton(): JSX.Element {
  return (
    <Button icon={{ path: "M7 8V3h10v5M7 17H4V8h16v9h-3M7 13h10v8H7z" }} onClick={() => print()}>
      {t.reports.print}
    </Button>
  );
}

function download(report: Report): void {
  const href = URL.createObjectURL(new Blob([withLocalHeadings(reportCsv(report))], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: csvNameOf(report) }).click();
  setTimeout(() => URL.revokeObjectURL(href), MINUTE);
}

function coverageOf({ classes, source, asOf }: ReportView): JSX.Element {
  const since = source === "server" ? t.reports.serverAsOf : t.reports.asOf;
  const covered = classes?.join(", ") ?? t.reports.allClasses;
  return [
    <bdi>{covered}</bdi>,
    covered && asOf ? t.common.separator : "",
    asOf ? since(formatMoment(asOf)) : "",
  ];
}

/** One report: what it covers, its chart and its table. `isBrief` leaves the table alone, for a report card. */
export function Result(props: { query: ReportQuery; figure: Figure; isBrief?: boolean }): JSX.Element {
  const { sync } = useViewer();
  const state = useWatch("report", () => props.query);
  const [failure, setFailure] = createSignal<string>();
  const isOffline = (): boolean => !!sync()?.obstacle;
  // The server is asked when the report opens, when the link returns, and when waiting changes have gone.
  const occasion = createMemo(() => {
    const source = readyValue(state())?.source ?? "device";
    return source !== "device" && `${isOffline()} ${!sync()?.waiting} ${pathOf(props.query)}`;
  });
  createEffect(
    on(occasion, (asked) => {
      setFailure(undefined);
      if (asked) {
        ask("fetchReportTotals", props.query).catch(
          (error: unknown) => asked === occasion() && !isOffline() && setFailure(explain(error)),
        );
      }
    }),
  );

  const absent = (): JSX.Element => (
    <Show when={isOffline()} fallback={!failure() && <Loading />}>
      <Blank icon="offline" title={t.common.notOnDevice} text={t.common.notOnDeviceHelp} />
    </Show>
  );
  const empty = (): JSX.Element => {
    if (props.isBrief) {
      return <p>{t.reports.empty}</p>;
    }
    return props.query.report === "at-risk" ? (
      <Blank icon="checks" title={t.reports.nobodyAtRisk} />
    ) : (
      <Blank icon="note" title={t.reports.empty} text={t.reports.emptyHelp} />
    );
  };
  return (
    <StateView state={state()} empty={empty()}>
      {(view) => (
        <>
          <Show when={!isOffline() && failure()}>
            <Notice tone="error">{failure()}</Notice>
          </Show>
          <Show when={view().report} fallback={absent()}>
            {(report) => (
              <>
                <p class="hint">{coverageOf(view())}</p>
                <Show when={view().source === "part"}>
                  <Notice icon="offline">{t.reports.onlyPart}</Notice>
                </Show>
                <Show when={report().rows.length > 0} fallback={empty()}>
                  <Show when={!props.isBrief && !report().days}>
                    <Chart report={report()} figure={props.figure} />
                  </Show>
                  <ReportTable report={report()} figure={props.figure} />
                </Show>
                <p class="hint">{t.reports.rules[report().report]}</p>
                <Show when={!props.isBrief && report().rows.length > 0}>
                  <div class="pair unprinted">
                    <Button icon="download" onClick={() => download(report())}>
                      {t.reports.download}
                    </Button>
                    <PrintButton />
                  </div>
                </Show>
              </>
            )}
          </Show>
        </>
      )}
    </StateView>
  );
}
