import { createSignal, For, type JSX, Show } from "solid-js";
import { Field } from "./field.tsx";
import { Icon } from "./icon.tsx";
import { LANGUAGE_NAMES, type Language } from "./languages.ts";
import { Notice } from "./notice.tsx";
import { chooseLanguage } from "./speak.ts";
import { t } from "./text.ts";

/** `isBrief` leaves out the warning about translations while none is showing. */
export function LanguagePicker(props: { isBrief?: boolean }): JSX.Element {
  const [failed, setFailed] = createSignal(false);
  async function change(select: HTMLSelectElement): Promise<void> {
    if (setFailed(!(await chooseLanguage(select.value as Language)))) {
      select.value = t.language;
    }
  }
  return (
    <>
      <Field
        label={t.languages.label}
        hint={props.isBrief && t.language === "en" ? undefined : t.languages.machineMade}
      >
        {(ids) => (
          <div class="control">
            <Icon name="globe" />
            <select {...ids} onChange={(event) => change(event.currentTarget)}>
              <For each={Object.entries(LANGUAGE_NAMES)}>
                {([language, name]) => (
                  <option value={language} lang={language} selected={language === t.language}>
                    {name}
                  </option>
                )}
              </For>
            </select>
          </div>
        )}
      </Field>
      <Show when={failed()}>
        <Notice tone="error">{t.errors.byCode.offline}</Notice>
      </Show>
    </>
  );
}
