import { useNavigate } from "@solidjs/router";
import { createSignal, For, type JSX, Show } from "solid-js";
import { CATALOGUE_LIMITS } from "../../../shared/opds/limits.ts";
import { typedAddress } from "../../../shared/opds/web-address.ts";
import { DataError, readyValue, run, useWatch } from "../../data/index.ts";
import { Button } from "../../ui/button.tsx";
import { TextField, VERBATIM } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Row } from "../../ui/row.tsx";
import { Screen, Section } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure, toast } from "../../ui/toast.tsx";
import { feedPath, folderPath, useParameter } from "./paths.ts";

async function remove({ id, title }: { id: string; title: string }): Promise<void> {
  await run("saveCatalogue", { id, deleted: true });
  toast({ text: t.library.deleted(title), undo: () => run("saveCatalogue", { id, deleted: false }) });
}

export default function CataloguesScreen(): JSX.Element {
  const navigate = useNavigate();
  const folder = useParameter("folder");
  const saved = useWatch("savedCatalogues", () => undefined);
  const [typed, setTyped] = createSignal("");

  async function open(): Promise<void> {
    const address = typedAddress(typed());
    if (!address) {
      throw new DataError("not-an-address", typed());
    }
    navigate(feedPath(address, folder()));
  }

  return (
    <Screen title={t.library.findOnline} back={folderPath(folder())}>
      <Form submitLabel={t.library.open} icon="globe" onSubmit={open}>
        <TextField
          label={t.library.address}
          hint={t.library.addressHint}
          inputMode="url"
          dir="ltr"
          maxLength={CATALOGUE_LIMITS.addressLength}
          value={typed()}
          onValue={setTyped}
          required
          {...VERBATIM}
        />
      </Form>
      <Show when={readyValue(saved())}>
        {(catalogues) => (
          <Section title={t.library.savedCatalogues}>
            <ul class="list">
              <For each={catalogues()}>
                {(catalogue) => (
                  <Row
                    href={feedPath(catalogue.url, folder())}
                    icon="globe"
                    title={catalogue.title}
                    detail={catalogue.url.split("/")[2]}
                    action={
                      <Button tone="quiet" onClick={() => reportFailure(remove(catalogue))}>
                        {t.common.remove}
                      </Button>
                    }
                  />
                )}
              </For>
            </ul>
          </Section>
        )}
      </Show>
      <Notice>{t.library.ownCatalogue(`${location.origin}/opds`)}</Notice>
    </Screen>
  );
}
