import { createSignal, type JSX, Match, onCleanup, Show, Switch, untrack } from "solid-js";
import type { Publication } from "../../../shared/opds/feed.ts";
import { readyValue, useWatch } from "../../data/index.ts";
import { addPublication, lessonIdOf } from "../../data/library/for-screens.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { explainCode } from "../../ui/explain.ts";
import { formatBytes } from "../../ui/format.ts";
import { Notice } from "../../ui/notice.tsx";
import { t } from "../../ui/text.ts";
import { toast } from "../../ui/toast.tsx";
import { explainOutside } from "./feed-model.ts";
import { lessonPath } from "./paths.ts";

type Step =
  | { kind: "idle" | "queued" }
  | { kind: "downloading"; bytes: number; cancel: () => void }
  | { kind: "failed"; message: string };

/** Outside the rows, because a download goes on while its teacher looks at other pages. */
const [stepsById, setStepsById] = createSignal<Record<string, Step>>({});
const onScreen = new Set<string>();

async function add(
  publication: Publication,
  lessonId: string,
  folderId: string | undefined,
  isUpdate: boolean,
): Promise<void> {
  const setStep = (step: Step): void => void setStepsById((steps) => ({ ...steps, [lessonId]: step }));
  const controller = new AbortController();
  const { signal } = controller;
  const onBytes = (bytes: number): void =>
    setStep({ kind: "downloading", bytes, cancel: () => controller.abort() });
  onBytes(0);
  try {
    const outcome = await addPublication(publication, { lessonId, folderId, isUpdate, signal, onBytes });
    setStep({ kind: outcome === "queued" ? "queued" : "idle" });
  } catch (error) {
    const message = explainOutside(error);
    setStep(signal.aborted ? { kind: "idle" } : { kind: "failed", message });
    if (!signal.aborted && !onScreen.has(lessonId)) {
      toast({ text: `${publication.title || t.library.untitled}: ${message}`, isError: true });
    }
  }
}

function Actions(props: {
  publication: Publication;
  lessonId: string;
  folder: string | undefined;
}): JSX.Element {
  const id = untrack(() => props.lessonId);
  const held = useWatch("sitemapOfLesson", () => ({ id }));
  const step = (): Step => stepsById()[id] ?? { kind: "idle" };
  const during = <Kind extends Step["kind"]>(kind: Kind): (Step & { kind: Kind }) | undefined =>
    step().kind === kind ? (step() as Step & { kind: Kind }) : undefined;
  const isOutdated = (): boolean => {
    const { source } = props.publication;
    const sitemap = readyValue(held()) ?? "";
    return (
      source.kind === "sitemap" && !!source.version && sitemap.startsWith("http") && sitemap !== source.url
    );
  };
  const start = (): void => void add(props.publication, id, props.folder, held().kind === "ready");
  onScreen.add(id);
  onCleanup(() => {
    onScreen.delete(id);
    // From here on the upload is the library screen's to show, and may be cancelled there.
    if (step().kind !== "downloading") {
      setStepsById(({ [id]: _, ...others }) => others);
    }
  });

  return (
    <>
      <Show when={during("failed")}>{(failed) => <Notice tone="error">{failed().message}</Notice>}</Show>
      <Switch
        fallback={
          <Button icon="plus" onClick={start}>
            {t.library.add}
          </Button>
        }
      >
        <Match when={during("downloading")}>
          {(downloading) => (
            <div class="cluster">
              <span class="grow">{t.library.downloading(formatBytes(downloading().bytes))}</span>
              <Button tone="quiet" icon="cross" onClick={() => downloading().cancel()}>
                {t.library.cancel}
              </Button>
            </div>
          )}
        </Match>
        <Match when={isOutdated()}>
          <Button icon="sync" onClick={start}>
            {t.library.update}
          </Button>
        </Match>
        <Match when={held().kind === "ready"}>
          <LinkButton href={lessonPath(id)} icon="check" tone="quiet">
            {t.library.inLibrary}
          </LinkButton>
        </Match>
        <Match when={during("queued")}>
          <Notice icon="clock">{t.library.queued}</Notice>
        </Match>
      </Switch>
    </>
  );
}

/** One entry of a catalogue. It shows no picture, since each would cost data before anything was chosen. */
export function PublicationRow(props: {
  publication: Publication;
  address: string;
  folder: string | undefined;
}): JSX.Element {
  const { publication, address } = untrack(() => ({ ...props }));
  const { title, author, subject, description, source } = publication;
  const [lessonId, setLessonId] = createSignal<string>();
  void lessonIdOf(publication, address).then(setLessonId);
  return (
    <li class="stack publication">
      <div class="grow">
        <strong dir="auto">{title || t.library.untitled}</strong>
        <span class="hint" dir="auto">
          {title ? [author, subject].filter(Boolean).join(t.common.separator) : address}
        </span>
      </div>
      <Show when={description}>
        <p class="summary" dir="auto">
          {description}
        </p>
      </Show>
      {source.kind === "none" ? (
        <p class="hint">{explainCode(`publication-${source.why}`, null)}</p>
      ) : (
        <Show when={lessonId()} keyed>
          {(id) => <Actions publication={publication} lessonId={id} folder={props.folder} />}
        </Show>
      )}
    </li>
  );
}
