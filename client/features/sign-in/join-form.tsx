import { createSignal, type JSX, Match, Show, Switch } from "solid-js";
import type { InvitationTerms, Joined } from "../../../shared/accounts/replies.ts";
import { adopt } from "../../data/accounts/for-screens.ts";
import { callApi } from "../../data/index.ts";
import { explain } from "../../ui/explain.ts";
import { PasswordField, TextField, UsernameField, VERBATIM } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { t } from "../../ui/text.ts";

function Details(props: { code: string; terms: InvitationTerms; onAsked: () => void }): JSX.Element {
  const [givenName, setGivenName] = createSignal("");
  const [familyName, setFamilyName] = createSignal("");
  const [username, setUsername] = createSignal("");
  const [password, setPassword] = createSignal("");
  async function join(): Promise<void> {
    const body = {
      code: props.code,
      givenName: givenName().trim(),
      familyName: familyName().trim(),
      username: username().trim(),
      password: password(),
    };
    const joined = await callApi<Joined>("/api/join", body);
    history.replaceState(null, "", "/");
    return "token" in joined ? adopt(joined, body.password) : props.onAsked();
  }
  return (
    <Form submitLabel={props.terms.needsApproval ? t.signIn.askToJoin : t.signIn.joinNow} onSubmit={join}>
      <Notice icon="people">
        {t.signIn.joiningAs(t.signIn.joinAs(t.common.roles[props.terms.role], props.terms.classTitle))}
      </Notice>
      <TextField label={t.common.givenName} value={givenName()} onValue={setGivenName} required />
      <TextField label={t.common.familyName} value={familyName()} onValue={setFamilyName} />
      <UsernameField hint={t.common.newUsernameHint} value={username()} onValue={setUsername} />
      <PasswordField label={t.common.password} value={password()} onValue={setPassword} required isNew />
    </Form>
  );
}

/** A link carries its code after the `#`, which reaches no server's log. */
export default function JoinForm(): JSX.Element {
  const [code, setCode] = createSignal(location.pathname === "/join" ? location.hash.slice(1) : "");
  const [terms, setTerms] = createSignal<InvitationTerms>();
  const [linkFault, setLinkFault] = createSignal<string>();
  const [asked, setAsked] = createSignal(false);
  async function check(): Promise<void> {
    setLinkFault(undefined);
    setTerms(await callApi<InvitationTerms>("/api/join/terms", { code: code() }));
  }
  if (code()) {
    check().catch((error: unknown) => setLinkFault(explain(error)));
  }
  return (
    <Switch
      fallback={
        <Form submitLabel={t.signIn.next} onSubmit={check}>
          <TextField
            label={t.signIn.code}
            value={code()}
            onValue={setCode}
            required
            {...VERBATIM}
            autocapitalize="characters"
          />
          <Show when={linkFault()}>
            <Notice tone="error">{linkFault()}</Notice>
          </Show>
        </Form>
      }
    >
      <Match when={asked()}>
        <Notice icon="clock">{t.signIn.asked}</Notice>
      </Match>
      <Match when={terms()}>
        {(known) => <Details code={code()} terms={known()} onAsked={() => setAsked(true)} />}
      </Match>
    </Switch>
  );
}
