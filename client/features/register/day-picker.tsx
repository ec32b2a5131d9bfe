import { type JSX, Show } from "solid-js";
import { addDays, isDay } from "../../../shared/text/days.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { formatDay } from "../../ui/format.ts";
import { t } from "../../ui/text.ts";
import { useViewer } from "../../ui/viewer.ts";

/**
 * Steps a day at a time. Tapping the date opens the phone's own calendar. A page's first date field and
 * date format are slow to make, so they wait until the screen `isSettled`.
 */
export function DayPicker(props: {
  date: string;
  onDate: (day: string) => void;
  isSettled: boolean;
}): JSX.Element {
  const { today } = useViewer();
  const isToday = (): boolean => props.date === today();
  const label = (): string =>
    isToday()
      ? [t.register.today, ...(props.isSettled ? [formatDay(props.date)] : [])].join(" · ")
      : formatDay(props.date);
  return (
    <div class="days" classList={{ earlier: !isToday() }}>
      <IconButton
        icon="previous"
        label={t.register.previousDay}
        onClick={() => props.onDate(addDays(props.date, -1))}
      />
      <div class="day">
        <strong>{label()}</strong>
        <Show when={props.isSettled}>
          <input
            type="date"
            aria-label={t.register.day}
            value={props.date}
            max={today()}
            onClick={(event) => event.currentTarget.showPicker?.()}
            onChange={(event) => isDay(event.currentTarget.value) && props.onDate(event.currentTarget.value)}
          />
        </Show>
      </div>
      <Show when={!isToday()}>
        <Button
          tone="quiet"
          icon="undo"
          aria-label={t.register.backToToday}
          onClick={() => props.onDate(today())}
        >
          {t.register.today}
        </Button>
      </Show>
      <IconButton
        icon="next"
        label={t.register.nextDay}
        disabled={isToday()}
        onClick={() => props.onDate(addDays(props.date, 1))}
      />
    </div>
  );
}
