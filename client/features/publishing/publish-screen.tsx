import { createSignal, type JSX, Show } from "solid-js";
import { CONTENT_LIMITS } from "../../../shared/content/limits.ts";
import { queueUpload } from "../../data/publishing/for-screens.ts";
import { Switch, TextField } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { formatBytes } from "../../ui/format.ts";
import { Icon } from "../../ui/icon.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Screen } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { UPLOAD } from "../library/icons.ts";
import { folderPath, lessonPath, useParameter } from "../library/paths.ts";
import { PendingUploads } from "./pending-uploads.tsx";

function FileChoice(props: {
  files: File[];
  several: boolean;
  onFiles: (files: File[]) => void;
}): JSX.Element {
  const size = (): number => props.files.reduce((sum, file) => sum + file.size, 0);
  return (
    <label class="file-choice">
      <Icon name={UPLOAD} />
      <strong>{props.files.length > 0 ? t.publishing.chooseAgain : t.publishing.choose}</strong>
      <Show
        when={props.files.length > 0}
        fallback={<span class="hint">{t.publishing.formats(CONTENT_LIMITS.lessonBytes / 1e9)}</span>}
      >
        <bdi>{props.files.map(({ name }) => name).join(", ")}</bdi>
        <span class="hint">{formatBytes(size())}</span>
      </Show>
      {/* It has no `accept`, because Android greys out kinds that it does not know, such as H5P. */}
      <input
        type="file"
        multiple={props.several}
        onChange={({ currentTarget }) => {
          props.onFiles([...(currentTarget.files ?? [])]);
          currentTarget.value = "";
        }}
      />
    </label>
  );
}

export default function PublishScreen(): JSX.Element {
  const lesson = useParameter("lesson");
  const folder = useParameter("folder");
  const [files, setFiles] = createSignal<File[]>([]);
  const [title, setTitle] = createSignal("");
  const [isPublic, setPublic] = createSignal(false);
  const [wifiOnly, setWifiOnly] = createSignal(false);
  const [isSaving, setSaving] = createSignal(false);
  const canRename = (): boolean => !lesson() && files().length === 1;
  const back = (): string => (lesson() ? lessonPath(lesson() ?? "") : folderPath(folder()));

  async function publish(): Promise<void> {
    const lessonId = lesson();
    const typed = canRename() ? title().replace(/\s+/g, " ").trim() : "";
    const details = lessonId ? {} : { title: typed || undefined, isPublic: isPublic(), folderId: folder() };
    setSaving(true);
    try {
      for (const file of files()) {
        await queueUpload({ file, lessonId: lessonId ?? crypto.randomUUID(), details, wifiOnly: wifiOnly() });
        setFiles((left) => left.filter((other) => other !== file));
      }
    } finally {
      setSaving(false);
    }
    setTitle("");
    setPublic(false);
    scrollTo(0, 0);
  }

  return (
    <Screen title={lesson() ? t.publishing.newVersion : t.publishing.title} back={back()}>
      <PendingUploads withPublished />
      <Show when={lesson()}>
        <Notice>{t.publishing.newVersionHelp}</Notice>
      </Show>
      <Form
        submitLabel={t.publishing.publish}
        icon={UPLOAD}
        disabled={files().length === 0}
        onSubmit={publish}
      >
        <FileChoice files={files()} several={!lesson()} onFiles={setFiles} />
        <Show when={canRename()}>
          <TextField
            label={t.publishing.name}
            hint={t.publishing.nameHint}
            value={title()}
            onValue={setTitle}
          />
        </Show>
        <Show when={!lesson()}>
          <Switch
            label={t.library.public}
            hint={isPublic() ? t.library.publicHint : t.library.privateHint}
            on={isPublic()}
            onChange={setPublic}
          />
        </Show>
        <Switch label={t.publishing.wifiOnly} on={wifiOnly()} onChange={setWifiOnly} />
        <Show when={isSaving()}>
          <Notice icon="clock">{t.publishing.saving}</Notice>
        </Show>
      </Form>
    </Screen>
  );
}
