import type { JSX } from "solid-js";
import { render } from "solid-js/web";
import { describedSpace, startData } from "../data/index.ts";
import "../ui/styles/index.css";
import { startLanguage } from "../ui/speak.ts";
import { t } from "../ui/text.ts";
import { App } from "./app.tsx";
import { loadLanguage } from "./load-language.ts";
import { Stopped } from "./opening.tsx";

const spawn = (): Worker =>
  new Worker(new URL("../data/host/replica-worker.ts", import.meta.url), { type: "module" });

async function draw(page: () => JSX.Element): Promise<void> {
  await startLanguage(loadLanguage, describedSpace());
  render(page, document.body);
}

startData(spawn).then(
  () => draw(() => <App />),
  () => draw(() => <Stopped text={t.errors.byCode["no-storage"]} />),
);
