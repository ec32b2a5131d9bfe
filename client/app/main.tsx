import type { JSX } from "solid-js";
import { render } from "solid-js/web";
import { activeAccount, describedSpace, isOfflineReady, startData } from "../data/index.ts";
import { keepFocus } from "../ui/keep-focus.ts";
import "../ui/styles/index.css";
// A register needs these, and each further file slows a start.
import "../features/accounts/accounts.css";
import "../features/register/register.css";
import { startLanguage } from "../ui/speak.ts";
import { t } from "../ui/text.ts";
import { App } from "./app.tsx";
import { loadLanguage } from "./load-language.ts";
import { Stopped } from "./opening.tsx";
import { preloadScreen } from "./routes.tsx";

/** This file's name holds the hash of everything else. */
const release = import.meta.url;
const spawn = (): Worker =>
  new Worker(new URL("../data/host/replica-worker.ts", import.meta.url), { type: "module", name: release });

async function draw(page: () => JSX.Element): Promise<void> {
  const role = activeAccount()?.access.role;
  const screen = role && preloadScreen(location.pathname, role);
  // A stored screen comes as soon as the words do, and drawing it with its frame saves a layout.
  await Promise.all([startLanguage(loadLanguage, describedSpace()), isOfflineReady() && screen]);
  render(page, document.body);
  keepFocus();
}

// The page's own check has already told a browser that cannot run the app.
if (!document.getElementById("unfit")) {
  startData({ release, spawn }).then(
    () => draw(() => <App />),
    () => draw(() => <Stopped text={t.errors.byCode["no-storage"]} />),
  );
}
