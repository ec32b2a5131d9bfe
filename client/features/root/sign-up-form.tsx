import { type JSX, Show } from "solid-js";
import { SLUG_MAX_LENGTH } from "../../../shared/api/slug.ts";
import { PasswordField, Switch, TextField, UsernameField, VERBATIM } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { t } from "../../ui/text.ts";
import { createRootModel } from "./root-model.ts";

export function SignUpForm(props: { needsCode: boolean }): JSX.Element {
  const { draft, edit, slug, create } = createRootModel();
  return (
    <Form submitLabel={t.root.submit} onSubmit={create}>
      <TextField
        label={t.root.schoolName}
        value={draft.name}
        onValue={(value) => edit("name", value)}
        required
      />
      <TextField
        label={t.root.address}
        hint={t.root.addressHint(`${slug() || t.root.addressExample}.${location.host}`)}
        value={slug()}
        onValue={(value) => edit("slug", value.toLowerCase().trim())}
        maxLength={SLUG_MAX_LENGTH}
        required
        {...VERBATIM}
      />
      <Switch
        label={t.school.listed}
        hint={t.school.listedHint}
        on={draft.listed}
        onChange={(on) => edit("listed", on)}
      />
      <h2>{t.root.aboutYou}</h2>
      <TextField
        label={t.common.givenName}
        value={draft.givenName}
        onValue={(value) => edit("givenName", value)}
        required
        autocomplete="given-name"
      />
      <TextField
        label={t.common.familyName}
        value={draft.familyName}
        onValue={(value) => edit("familyName", value)}
        autocomplete="family-name"
      />
      <UsernameField
        hint={t.common.newUsernameHint}
        value={draft.username}
        onValue={(value) => edit("username", value)}
      />
      <PasswordField
        label={t.common.password}
        value={draft.password}
        onValue={(value) => edit("password", value)}
        required
        isNew
      />
      <Show when={props.needsCode}>
        <TextField
          label={t.root.code}
          hint={t.root.codeHint}
          value={draft.code}
          onValue={(value) => edit("code", value)}
          required
          {...VERBATIM}
        />
      </Show>
    </Form>
  );
}
