import { createStore, type SetStoreFunction } from "solid-js/store";
import type { CreatedSpace } from "../../../shared/api/replies.ts";
import { isReservedSlug, isWellFormedSlug, suggestSlug } from "../../../shared/api/slug.ts";
import { callApi, DataError } from "../../data/index.ts";
import { t } from "../../ui/text.ts";

interface Draft {
  name: string;
  /** Follows the name until somebody types in it. */
  slug?: string;
  givenName: string;
  familyName: string;
  username: string;
  password: string;
  listed: boolean;
  code: string;
}

interface RootModel {
  draft: Draft;
  edit: SetStoreFunction<Draft>;
  slug(): string;
  create(): Promise<void>;
}

export function createRootModel(): RootModel {
  const [draft, edit] = createStore<Draft>({
    name: "",
    givenName: "",
    familyName: "",
    username: "",
    password: "",
    listed: false,
    code: "",
  });
  const slug = (): string => draft.slug ?? suggestSlug(draft.name);

  async function create(): Promise<void> {
    if (!isWellFormedSlug(slug()) || isReservedSlug(slug())) {
      throw new DataError(isWellFormedSlug(slug()) ? "slug-reserved" : "slug-malformed", slug());
    }
    const admin = {
      givenName: draft.givenName.trim(),
      familyName: draft.familyName.trim() || null,
      username: draft.username.trim(),
      password: draft.password,
    };
    const { signInUrl } = await callApi<CreatedSpace>("/api/spaces", {
      slug: slug(),
      name: draft.name.trim(),
      timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
      // English is also what an unknown language falls back to, so it says nothing of the school.
      language: t.language === "en" ? undefined : t.language,
      listed: draft.listed,
      code: draft.code || undefined,
      admin,
    });
    location.assign(signInUrl);
  }

  return { draft, edit, slug, create };
}
