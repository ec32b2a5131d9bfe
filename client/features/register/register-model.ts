import { useSearchParams } from "@solidjs/router";
import { type Accessor, createMemo } from "solid-js";
import type { Status } from "../../../shared/collections/attendance.ts";
import { isDay } from "../../../shared/text/days.ts";
import { readyValue, run, type ScreenState, useWatch } from "../../data/index.ts";
import type { RegisterLine } from "../../data/repositories/registers.ts";
import { t } from "../../ui/text.ts";
import { reportFailure, toast } from "../../ui/toast.tsx";
import { useViewer } from "../../ui/viewer.ts";

export interface RegisterModel {
  date: Accessor<string>;
  state: Accessor<ScreenState<RegisterLine[]>>;
  /** How many pupils have a status, or with null, none yet. */
  count(status: Status | null): number;
  showDay(day: string): void;
  /** Settles when the mark is saved, or its failure has been shown. */
  mark(personId: string, status: Status): Promise<unknown>;
  markRestPresent(): void;
}

export function createRegisterModel(classId: Accessor<string>): RegisterModel {
  const { today } = useViewer();
  const [search, setSearch] = useSearchParams<{ date: string }>();
  const date = createMemo(() =>
    search.date && isDay(search.date) && search.date < today() ? search.date : today(),
  );
  const state = useWatch("register", () => ({ classId: classId(), date: date() }));

  async function markRestPresent(): Promise<void> {
    const day = { classId: classId(), date: date() };
    const personIds = await run("markRestPresent", day);
    toast({
      text: t.register.markedPresent(personIds.length),
      undo: () => run("unmarkPresent", { ...day, personIds }),
    });
  }

  return {
    date,
    state,
    count: (status) => readyValue(state())?.filter((line) => line.status === status).length ?? 0,
    showDay: (day) => setSearch({ date: day < today() ? day : undefined }, { replace: true }),
    mark(personId, status) {
      const saving = run(
        "mark",
        { classId: classId(), date: date(), personId, status },
        { afterPaint: true },
      );
      reportFailure(saving);
      return saving.catch(() => undefined);
    },
    markRestPresent: () => reportFailure(markRestPresent()),
  };
}
