import { createMemo, createSignal, For, type JSX, Show } from "solid-js";
import { PERIOD_KINDS } from "../../../shared/school/calendar.ts";
import { readyValue, run, useWatch } from "../../data/index.ts";
import type { SchoolSettings } from "../../data/school/settings.ts";
import { SelectField, Switch, TextField } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Icon } from "../../ui/icon.tsx";
import { Row } from "../../ui/row.tsx";
import { Screen, Section } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure, toast } from "../../ui/toast.tsx";
import { useViewer } from "../../ui/viewer.ts";
import { languageOptions, timeZoneOptions, weekdayOptions } from "./choices.ts";
import { Periods } from "./periods.tsx";

function Basics(): JSX.Element {
  const { school, schoolName } = useViewer();
  // Only what was touched is saved, so another admin's edit to another field stands.
  const [draft, setDraft] = createSignal<Partial<SchoolSettings>>({});
  const edit = (change: Partial<SchoolSettings>): unknown => setDraft({ ...draft(), ...change });
  const shown = (): SchoolSettings => ({ ...school(), name: schoolName(), ...draft() });
  const zones = createMemo(() => timeZoneOptions(school().timeZone));
  const languages = createMemo(() => languageOptions(school().language));

  async function save(): Promise<void> {
    await run("saveSettings", { ...draft(), name: draft().name?.trim() });
    setDraft({});
    toast({ text: t.common.saved });
  }

  return (
    <div class="card">
      <Form submitLabel={t.common.save} icon="check" onSubmit={save}>
        <TextField
          label={t.root.schoolName}
          value={shown().name ?? ""}
          onValue={(name) => edit({ name })}
          required
        />
        <SelectField
          label={t.school.language}
          hint={t.school.languageHint}
          value={shown().language ?? ""}
          onValue={(language) => edit({ language: language || null })}
          options={languages()}
        />
        <SelectField
          label={t.school.timeZone}
          hint={t.school.timeZoneHint}
          value={shown().timeZone ?? ""}
          onValue={(timeZone) => edit({ timeZone: timeZone || null })}
          options={zones()}
        />
        <Switch
          label={t.school.listed}
          hint={t.school.listedHint}
          on={!!shown().listed}
          onChange={(listed) => edit({ listed })}
        />
      </Form>
    </div>
  );
}

function SchoolDays(): JSX.Element {
  const { school } = useViewer();
  const isOpen = (day: number): boolean => school().schoolDays.includes(day);
  return (
    <Section title={t.school.schoolDays}>
      <div class="cluster">
        <For each={weekdayOptions()}>
          {({ day, label }) => (
            <button
              type="button"
              class="chip cluster"
              aria-pressed={isOpen(day)}
              onClick={() => reportFailure(run("setSchoolDay", { day, isOpen: !isOpen(day) }))}
            >
              <Icon name={isOpen(day) ? "check" : "cross"} />
              {label}
            </button>
          )}
        </For>
      </div>
    </Section>
  );
}

export default function SettingsScreen(): JSX.Element {
  const calendar = useWatch("calendar", () => undefined);
  return (
    <Screen title={t.school.settings} back="/more">
      <Basics />
      <SchoolDays />
      <Show when={readyValue(calendar())}>
        {(known) => (
          <For each={PERIOD_KINDS}>
            {(kind) => (
              <Periods kind={kind} periods={known().periods.filter((period) => period.kind === kind)} />
            )}
          </For>
        )}
      </Show>
      <ul class="list">
        <Row
          href="/settings/storage"
          icon="download"
          title={t.school.storage.title}
          detail={t.school.storage.hint}
        />
      </ul>
    </Screen>
  );
}
