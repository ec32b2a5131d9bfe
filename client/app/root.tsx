import { render } from "solid-js/web";
import { RootScreen } from "../features/root/root-screen.tsx";
import "../ui/styles/index.css";
import { startLanguage } from "../ui/speak.ts";
import { loadLanguage } from "./load-language.ts?root";

if (!document.getElementById("unfit")) {
  void startLanguage(loadLanguage).then(() => render(() => <RootScreen />, document.body));
}
