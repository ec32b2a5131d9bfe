import type { JSX } from "solid-js";
import { encode } from "uqr";

/** It draws one text. For another, make it anew. */
export function QrCode(props: { text: string; label: string }): JSX.Element {
  const { data, size } = encode(props.text, { ecc: "M", border: 4 });
  const path = data
    .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")))
    .join("");
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={props.label}>
      <path d={path} />
    </svg>
  );
}
