import { createSignal, type JSX, Show } from "solid-js";
import { Button } from "../../ui/button.tsx";
import { TextField, VERBATIM } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure, toast } from "../../ui/toast.tsx";
import "./nearby.css";
import { QrCode } from "./qr-code.tsx";

export function OwnCode(props: { code: string | undefined }): JSX.Element {
  return (
    <div class="own-code">
      <Show when={props.code} keyed>
        {(code) => <QrCode text={code} label={t.nearby.wifi.code} />}
      </Show>
    </div>
  );
}

/** For a device with no camera. */
export function ByText(props: {
  isOpen: boolean;
  code?: string;
  onText?: (text: string) => Promise<void>;
}): JSX.Element {
  const text = t.nearby.wifi;
  const [pasted, setPasted] = createSignal("");
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(props.code ?? "");
    toast({ text: text.copied });
  };
  const submit = async (): Promise<void> => {
    await props.onText?.(pasted());
    setPasted("");
  };
  return (
    <details class="by-text" open={props.isOpen}>
      <summary>{text.byText}</summary>
      <div class="stack">
        <Show when={props.code}>
          <div class="cluster">
            <code class="grow hint">{props.code}</code>
            <Button onClick={() => reportFailure(copy())}>{text.copy}</Button>
          </div>
        </Show>
        <Show when={props.onText}>
          <Form submitLabel={text.connect} minor onSubmit={submit}>
            <TextField
              label={text.paste}
              required
              maxLength={1_000}
              {...VERBATIM}
              value={pasted()}
              onValue={setPasted}
            />
          </Form>
        </Show>
      </div>
    </details>
  );
}
