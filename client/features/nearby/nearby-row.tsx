import type { JSX } from "solid-js";
import { Row } from "../../ui/row.tsx";
import { t } from "../../ui/text.ts";

const TWO_PHONES = { path: "M2.5 6h7v13h-7zm12-1h7v13h-7zM11.5 12h1" };

export function NearbyRow(): JSX.Element {
  return <Row href="/nearby" icon={TWO_PHONES} title={t.nearby.title} detail={t.nearby.hint} />;
}
