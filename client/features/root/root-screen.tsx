import { createSignal, type JSX, Show } from "solid-js";
import type { SignUpTerms } from "../../../shared/school/replies.ts";
import { callApi } from "../../data/index.ts";
import { Icon, type IconName } from "../../ui/icon.tsx";
import { Masthead } from "../../ui/masthead.tsx";
import { Notice } from "../../ui/notice.tsx";
import { t } from "../../ui/text.ts";
import { FindSpace, RememberedSpaces } from "./find-space.tsx";
import { SignUpForm } from "./sign-up-form.tsx";
import "./root.css";

function Point(props: { icon: IconName; text: string }): JSX.Element {
  return (
    <li>
      <span class="badge">
        <Icon name={props.icon} />
      </span>
      {props.text}
    </li>
  );
}

export function RootScreen(): JSX.Element {
  // Until the server has said otherwise the form shows, and submitting it would name any obstacle.
  const [terms, setTerms] = createSignal<SignUpTerms>({ policy: "open", hasRoom: true });
  callApi<SignUpTerms>("/api/sign-up").then(setTerms, () => undefined);
  function obstacle(): string | undefined {
    if (terms().policy === "closed") {
      return t.errors.byCode["sign-up-closed"];
    }
    return terms().hasRoom ? undefined : t.errors.byCode["no-free-slot"];
  }
  return (
    <main class="landing">
      <div class="stack">
        <Masthead />
        <h1>{t.root.headline}</h1>
        <RememberedSpaces />
        <FindSpace />
        <p>{t.root.about}</p>
        <ul class="stack points">
          <Point icon="offline" text={t.root.points.offline} />
          <Point icon="saved" text={t.root.points.safe} />
          <Point icon="download" text={t.root.points.small} />
        </ul>
      </div>
      <section class="card stack">
        <h2>{t.root.create}</h2>
        <Show when={obstacle()} fallback={<SignUpForm needsCode={terms().policy === "code"} />}>
          <Notice>{obstacle()}</Notice>
        </Show>
      </section>
    </main>
  );
}
