import type { JSX } from "solid-js";

const RING = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18";
const CLOUD = "M7 19h10.5a4.5 4.5 0 0 0 .5-8.97A6.2 6.2 0 0 0 6 9.1 5 5 0 0 0 7 19";

const PATHS = {
  alert: "M12 3.5 2.5 20h19zM12 10v4.5M12 17.3v.1",
  back: "M20 12H5m6-7-7 7 7 7",
  book: "M6 3h13v18H6a1.5 1.5 0 0 1-1.5-1.5v-15A1.5 1.5 0 0 1 6 3m2.5 0v18M12 8h4m-4 4h4",
  chart: "M4 4v16h16M9 16v-4m4.5 4V7M18 16v-6",
  check: "m4.5 12.5 5 5 10-11",
  checks: "m2 13 4.5 4.5L16 7m-4 9.5 1 1L22.5 7",
  clock: `${RING}m0 4v5l3.5 2`,
  cross: "m6 6 12 12M18 6 6 18",
  download: "M12 4v11m-5-5 5 5 5-5M5 20h14",
  exit: "M10 4H5v16h5m5-12 4 4-4 4m4-4H9",
  eye: "M2 12s3.5-7 10-7 10 7 10 7-3.5 7-10 7-10-7-10-7m10-3a3 3 0 1 0 0 6 3 3 0 0 0 0-6",
  globe: `${RING}c-5 5-5 13 0 18 5-5 5-13 0-18M3 12h18`,
  info: `${RING}m0 8v6m0-9.5v.1`,
  key: "M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9m3.2 1.3L20 3.5m-3.5 3.5 3 3",
  more: "M4 6h16M4 12h16M4 18h16",
  play: `${RING}m-2 5.5v7l6-3.5z`,
  home: "M3 11.5 12 4l9 7.5M5.5 10v10h13V10",
  next: "m9 5 7 7-7 7",
  note: "M6 3h8l5 5v13H6zm3.5 9.5h6m-6 4h6",
  offline: `${CLOUD}M3 3l18 18`,
  pencil: "m4 20 1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5",
  people:
    "M9 4a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7M2.5 20a6.5 6 0 0 1 13 0M16 4.3a3.5 3.5 0 0 1 0 6.4m2 3.8a6 6 0 0 1 3.5 5.5",
  person: "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8M4.5 21a7.5 6.5 0 0 1 15 0",
  plus: "M12 5v14M5 12h14",
  previous: "m15 5-7 7 7 7",
  saved: `${CLOUD}m2-5.5 2 2 4-4.5`,
  search: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13m4.7 11.2L20 20",
  settings: "M4 7h16M4 17h16M9 4v6m6 4v6",
  sync: "M20 11a8 8 0 0 0-14.5-3.5M5 3v5h5m-6 5a8 8 0 0 0 14.5 3.5M19 21v-5h-5",
  trash: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13m-8 4v5m4-5v5",
  undo: "M9 5 4 10l5 5m-5-5h10a5 5 0 0 1 0 10h-2",
};

/** A common icon by name, or a feature's own: a stroked path on a grid of 24, which stays in its file. */
export type IconName = keyof typeof PATHS | { path: string };

/** These point along the line of text, so they turn round in a right-to-left language. */
const DIRECTIONAL: IconName[] = ["back", "next", "previous", "exit", "undo"];

/** Decoration only: the words beside it carry the meaning. */
export function Icon(props: { name: IconName }): JSX.Element {
  return (
    <svg
      class="icon"
      classList={{ directional: DIRECTIONAL.includes(props.name) }}
      viewBox="0 0 24 24"
      aria-hidden="true"
    >
      <path d={typeof props.name === "string" ? PATHS[props.name] : props.name.path} />
    </svg>
  );
}
