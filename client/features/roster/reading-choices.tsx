import { createEffect, createSignal, Index, type JSX, Show } from "solid-js";
import { tidy } from "../../../shared/roster/cells.ts";
import { FIELDS, type Field, type Layout, layoutOf } from "../../../shared/roster/columns.ts";
import { DATE_ORDERS, type TableRow } from "../../../shared/roster/roster.ts";
import { SelectField, Switch, TextField } from "../../ui/field.tsx";
import { t } from "../../ui/text.ts";
import type { ImportModel } from "./import-model.ts";

const EXAMPLES = 3;

/** A choice appears once the file has raised it, and stays so that it can be changed. */
export function Questions(props: { model: ImportModel }): JSX.Element {
  const { options, failure, source, choose } = props.model;

  function Question(own: {
    option: "sheet" | "encoding" | "dateOrder";
    labels: Record<string, string>;
    guess?: string;
    always?: boolean;
  }): JSX.Element {
    const value = (): string | undefined => options()[own.option] ?? own.guess;
    const afresh = own.option === "dateOrder" ? {} : { columns: undefined, headerRow: undefined };
    return (
      <Show when={value() || own.always || failure()?.question?.option === own.option}>
        <SelectField
          label={t.roster[own.option]}
          value={value() ?? ""}
          options={[["", t.roster.choose], ...Object.entries(own.labels)].map(([value = "", label = ""]) => ({
            value,
            label,
          }))}
          onValue={(chosen) => choose({ ...afresh, [own.option]: chosen || undefined })}
        />
      </Show>
    );
  }

  const [sheets, setSheets] = createSignal<readonly string[]>([]);
  createEffect(() => {
    const question = failure()?.question;
    setSheets((known) =>
      known.length > 0 ? known : (source()?.sheets ?? (question?.option === "sheet" ? question.choices : [])),
    );
  });
  return (
    <>
      <Question
        option="sheet"
        labels={Object.fromEntries(sheets().map((name) => [name, name]))}
        always={sheets().length > 1}
      />
      <Question option="encoding" labels={t.roster.encodings} guess={source()?.guessedEncoding} />
      <Question
        option="dateOrder"
        labels={Object.fromEntries(DATE_ORDERS.map((order) => [order, t.roster.dateOrders[order]]))}
      />
    </>
  );
}

/** Each column with a few of its cells, and what it was taken to hold. */
export function Columns(props: { model: ImportModel; layout: Layout }): JSX.Element {
  const { options, source, failure, choose } = props.model;
  const fieldOptions = FIELDS.map((value) => ({ value, label: t.roster.fields[value] }));
  const rows = (): TableRow[] => {
    const cells = source();
    return cells && "rows" in cells ? cells.rows : [];
  };
  const examples = (index: number): string =>
    rows()
      .filter(({ row, cells }) => row > props.layout.headerRow && cells[index])
      .slice(0, EXAMPLES)
      .map(({ cells }) => cells[index]?.slice(0, 30))
      .join(t.common.separator);
  const [isOpen, setOpen] = createSignal(false);
  createEffect(() => failure()?.question?.option === "columns" && setOpen(true));

  return (
    <details
      class="card roster-columns"
      open={isOpen()}
      onToggle={(event) => setOpen(event.currentTarget.open)}
    >
      <summary>
        <strong>{t.roster.columns}</strong>
        <span class="hint">
          {props.layout.columns
            .flatMap((field) => (field === "ignore" ? [] : t.roster.fields[field]))
            .join(", ")}
        </span>
      </summary>
      <div class="stack">
        <Switch
          label={t.roster.hasHeader}
          on={props.layout.headerRow > 0}
          onChange={(on) =>
            choose({
              headerRow: on ? layoutOf(rows()).headerRow || rows()[0]?.row : 0,
              columns: props.layout.columns,
            })
          }
        />
        <Index each={props.layout.columns}>
          {(field, index) => (
            <Show when={field() !== "password" || options().columns?.[index] === "password"}>
              <SelectField
                label={props.layout.headers[index] || t.roster.column(index + 1)}
                hint={field() === "password" ? undefined : examples(index)}
                value={field()}
                options={fieldOptions}
                onValue={(chosen) =>
                  choose({
                    columns: props.layout.columns.map((other, at) =>
                      at === index
                        ? (chosen as Field)
                        : other === chosen && chosen !== "class"
                          ? "ignore"
                          : other,
                    ),
                  })
                }
              />
            </Show>
          )}
        </Index>
        <TextField
          label={t.roster.defaultClass}
          value=""
          onValue={(title) => choose({ class: tidy(title) })}
        />
      </div>
    </details>
  );
}
