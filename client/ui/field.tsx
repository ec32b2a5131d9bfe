import { createSignal, createUniqueId, For, type JSX, Show, splitProps } from "solid-js";
import { LIMITS } from "../../shared/limits.ts";
import { Icon } from "./icon.tsx";
import { t } from "./text.ts";

interface Labelled {
  label: string;
  hint?: string;
}

interface Bound {
  value: string;
  onValue: (value: string) => void;
}

type Control = (attributes: { id: string; "aria-describedby": string }) => JSX.Element;
type InputProps = Labelled & Bound & Omit<JSX.InputHTMLAttributes<HTMLInputElement>, "value">;

/** For a username or an address, which a phone's keyboard must leave alone. */
export const VERBATIM = { autocapitalize: "none", autocorrect: "off", spellcheck: false } as const;

export function Field(props: Labelled & { children: Control }): JSX.Element {
  const id = createUniqueId();
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      {props.children({ id, "aria-describedby": `${id}-hint` })}
      <p class="hint" id={`${id}-hint`} hidden={!props.hint}>
        {props.hint}
      </p>
    </div>
  );
}

export function TextField(props: InputProps): JSX.Element {
  const [own, attributes] = splitProps(props, ["label", "hint", "onValue", "children"]);
  return (
    <Field label={own.label} hint={own.hint}>
      {(ids) => (
        <div class="control">
          <input
            dir="auto"
            autocomplete="off"
            maxLength={LIMITS.nameLength}
            {...ids}
            {...attributes}
            onInput={(event) => own.onValue(event.currentTarget.value)}
          />
          {own.children}
        </div>
      )}
    </Field>
  );
}

/** One's own username, which a browser may fill in. */
export function UsernameField(props: Bound & { hint?: string }): JSX.Element {
  return (
    <TextField
      label={t.common.username}
      required
      maxLength={LIMITS.usernameLength}
      autocomplete="username"
      {...VERBATIM}
      {...props}
    />
  );
}

export function PasswordField(props: InputProps & { isNew?: boolean }): JSX.Element {
  const [own, attributes] = splitProps(props, ["isNew"]);
  const [shown, setShown] = createSignal(false);
  return (
    <TextField
      type={shown() ? "text" : "password"}
      autocomplete={own.isNew ? "new-password" : "current-password"}
      minLength={own.isNew ? LIMITS.passwordMinLength : undefined}
      maxLength={LIMITS.passwordMaxLength}
      hint={own.isNew ? t.common.passwordHint(LIMITS.passwordMinLength) : undefined}
      {...VERBATIM}
      {...attributes}
    >
      <button type="button" class="button quiet" onClick={() => setShown(!shown())}>
        <Icon name="eye" />
        {shown() ? t.common.hide : t.common.show}
      </button>
    </TextField>
  );
}

export function TextArea(props: Labelled & Bound & { rows: number; placeholder?: string }): JSX.Element {
  return (
    <Field label={props.label} hint={props.hint}>
      {(ids) => (
        <div class="control">
          <textarea
            dir="auto"
            autocapitalize="words"
            spellcheck={false}
            {...ids}
            rows={props.rows}
            placeholder={props.placeholder}
            value={props.value}
            onInput={(event) => props.onValue(event.currentTarget.value)}
          />
        </div>
      )}
    </Field>
  );
}

export interface Option {
  value: string;
  label: string;
}

export function SelectField(props: Labelled & Bound & { options: Option[] }): JSX.Element {
  return (
    <Field label={props.label} hint={props.hint}>
      {(ids) => (
        <div class="control">
          <select {...ids} onChange={(event) => props.onValue(event.currentTarget.value)}>
            <For each={props.options}>
              {(option) => (
                <option value={option.value} selected={option.value === props.value}>
                  {option.label}
                </option>
              )}
            </For>
          </select>
        </div>
      )}
    </Field>
  );
}

export function Switch(props: Labelled & { on: boolean; onChange: (on: boolean) => void }): JSX.Element {
  return (
    <button
      type="button"
      class="switch"
      role="switch"
      aria-checked={props.on}
      onClick={() => props.onChange(!props.on)}
    >
      <span class="grow">
        <strong>{props.label}</strong>
        <Show when={props.hint}>
          <span class="hint">{props.hint}</span>
        </Show>
      </span>
      <span class="track" aria-hidden="true">
        <span class="knob">
          <Icon name={props.on ? "check" : "cross"} />
        </span>
      </span>
    </button>
  );
}
