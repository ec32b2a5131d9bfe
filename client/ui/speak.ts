/** Keeps the page in the language of whoever is using it. */
import { createEffect, createRoot, createSignal } from "solid-js";
import { SECOND } from "../../shared/durations.ts";
import { accounts, isOfflineReady } from "../data/index.ts";
import type { Catalogue } from "../messages/en/index.ts";
import { type Choices, claimedBy, SCHOOL, VISITOR, wantedBy } from "./language-choices.ts";
import { directionOf, type Language } from "./languages.ts";
import { setCatalogue, t } from "./text.ts";

export interface Loaded {
  catalogue: Catalogue;
  /** The address of a file that the service worker stores only when it is asked for. */
  file?: string;
}

const KEY = "languages";
const PATIENCE = 4 * SECOND;

/** A browser that refuses storage keeps the choices until the page closes. */
let unstored: Choices = {};
let turns = 0;
/** It comes from the entry point, so that no screen's file depends on the names of the languages' files. */
let loadLanguage: (language: Language) => Promise<Loaded | undefined>;
const [file, setFile] = createSignal<string>();

function readChoices(): Choices {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? "") ?? {};
  } catch {
    return unstored;
  }
}

function writeChoices(choices: Choices): void {
  unstored = choices;
  try {
    localStorage.setItem(KEY, JSON.stringify(choices));
  } catch {
    // `unstored` has them.
  }
}

function show({ catalogue, file }: Loaded): void {
  Object.assign(document.documentElement, { lang: catalogue.language, dir: directionOf(catalogue.language) });
  setCatalogue(catalogue);
  setFile(file);
}

/** Shows the best language that can be had. */
async function refresh(): Promise<void> {
  const turn = ++turns;
  const { activeId, all } = accounts();
  const choices = claimedBy(readChoices(), activeId);
  writeChoices(choices);
  const ids = all.map(({ personId }) => personId);
  for (const language of wantedBy(choices, { activeId, ids }, navigator.languages)) {
    const loaded = await loadLanguage(language);
    if (turn !== turns) {
      return;
    }
    if (loaded) {
      return show(loaded);
    }
  }
}

let latestChoice: Language;

/** False, with nothing changed, if the language cannot be fetched. */
export async function chooseLanguage(language: Language): Promise<boolean> {
  const chooser = accounts().activeId ?? VISITOR;
  latestChoice = language;
  const loaded = await loadLanguage(language);
  if (loaded && language === latestChoice) {
    writeChoices({ ...readChoices(), [chooser]: language });
    await refresh();
  }
  return !!loaded;
}

export function noteSchoolLanguage(language: string | null | undefined): void {
  writeChoices({ ...readChoices(), [SCHOOL]: language ?? "" });
  void refresh();
}

function patience(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, PATIENCE));
}

/** Resolves when there are words to draw the page with. Only a first visit waits to hear the `school`'s language. */
export async function startLanguage(
  load: typeof loadLanguage,
  school?: Promise<{ language?: string } | undefined>,
): Promise<void> {
  loadLanguage = load;
  const heard = school?.then((space) => space && noteSchoolLanguage(space.language));
  if (readChoices()[SCHOOL] === undefined) {
    await Promise.race([heard, patience()]);
  }
  addEventListener("online", refresh);
  addEventListener("storage", refresh);
  const shown = new Promise<void>((resolve) =>
    createRoot(() => {
      createEffect(refresh);
      createEffect(() => t.language && resolve());
      // On a first visit the file comes before the service worker, which keeps only what passes through it.
      createEffect(() => {
        const address = isOfflineReady() && file();
        if (address) {
          fetch(address).catch(() => undefined);
        }
      });
    }),
  );
  while (!t.language) {
    await Promise.race([shown, patience()]);
    // A link that hangs must not keep anybody from their work, when English is on the device.
    const english = !t.language && isOfflineReady() && (await loadLanguage("en"));
    if (!t.language) {
      english ? show(english) : void refresh();
    }
  }
}
