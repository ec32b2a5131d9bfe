import type { JSX } from "solid-js";
import { isStaff } from "../../../shared/access/access.ts";
import type { Result, Standing } from "../../../shared/assignments/results.ts";
import { addDays } from "../../../shared/text/days.ts";
import { formatDay, formatNumber } from "../../ui/format.ts";
import { Icon, type IconName } from "../../ui/icon.tsx";
import { t } from "../../ui/text.ts";
import { useViewer } from "../../ui/viewer.ts";

/** The tints are the register's. */
const LOOKS: Record<Standing, [IconName, tint: string]> = {
  "not-done": ["cross", "absent"],
  "not-synced": ["offline", "excused"],
  started: ["play", "late"],
  done: ["check", "present"],
  "to-mark": ["pencil", "late"],
  returned: ["undo", "late"],
  marked: ["checks", "present"],
};

export function isFinished({ standing }: Result): boolean {
  return standing === "done" || standing === "to-mark" || standing === "marked";
}

/** Within the last week a weekday says it best. */
function recentDay(day: string, today: string): string {
  return day > addDays(today, -7)
    ? new Date(day).toLocaleDateString(t.language, { weekday: "long", timeZone: "UTC" })
    : formatDay(day);
}

/** A result as a shape, words and a colour together. */
export function StandingTag(props: { result: Result; outOf: number }): JSX.Element {
  const { access, today } = useViewer();
  const words = (): string => {
    const { standing, points, percent, lastSynced } = props.result;
    if (percent !== null && standing !== "returned") {
      return points === null
        ? formatNumber(percent, "percent")
        : `${formatNumber(points)}/${formatNumber(props.outOf)}`;
    }
    if (standing === "not-synced" && lastSynced) {
      return t.assignments.notSyncedSince(recentDay(lastSynced, today()));
    }
    return standing === "to-mark" && !isStaff(access().role)
      ? t.assignments.handedIn
      : t.assignments.standings[standing];
  };
  return (
    <span class={`tag ${LOOKS[props.result.standing][1]}`}>
      <Icon name={LOOKS[props.result.standing][0]} />
      {props.result.late ? `${words()}, ${t.assignments.late}` : words()}
    </span>
  );
}
