/** The seeded reference workload: one class, one term, one quiz. The order of the draws fixes the data. */
import { DAY, HOUR, MINUTE, SECOND } from "../shared/durations.ts";
import { isoTime } from "../shared/sync/records.ts";
import { dayOf } from "../shared/text/days.ts";

export type Mark = Record<"classId" | "personId" | "date" | "status" | "lastModified" | "author", string>;

let state = 42;

/** Mulberry32. */
function random(): number {
  state = (state + 0x6d2b79f5) | 0;
  let t = Math.imul(state ^ (state >>> 15), 1 | state);
  t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
  return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
}

function pick(list: string[]): string {
  return list[Math.floor(random() * list.length)] ?? "";
}

function uuid(): string {
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (slot) => {
    const digit = Math.floor(random() * 16);
    return (slot === "x" ? digit : (digit & 3) | 8).toString(16);
  });
}

const GIVEN = `Amina Kwame Fatuma Chinedu Wanjiru Tendai Aisha Kofi Nia Sipho Zainab Emeka Achieng Juma
  Thandiwe Musa Grace Baraka Halima Otieno Priya Arjun Maria Jose Blessing Samuel Esther Ibrahim Mercy
  Daniel`.split(/\s+/);
const FAMILY = `Okafor Mensah Kamau Ndlovu Diallo Mwangi Abubakar Banda Odhiambo Dlamini Traore Phiri
  Njoroge Adeyemi Mutua Hassan Moyo Owusu Chukwu Kipchoge Sharma Santos Achebe Nkosi Wekesa`.split(/\s+/);
const QUIZ = "https://school.example/activities/fractions-quiz-3";

export const classId = uuid();
export const author = uuid();
const created = { lastModified: "2026-01-02T08:00:00.000Z", author };

export const people = Array.from({ length: 40 }, () => ({
  id: uuid(),
  givenName: pick(GIVEN),
  familyName: pick(FAMILY),
  role: "student",
  ...created,
}));

export const enrollments = people.map((person) => ({
  id: uuid(),
  classId,
  personId: person.id,
  role: "student",
  beginDate: "2026-01-05",
  ...created,
}));

/** Each mark is tapped a few seconds after the last. */
function registerOf(day: number): Mark[] {
  let time = day + 8 * HOUR + Math.floor(random() * 10 * MINUTE);
  return people.map((person) => {
    const status = random() < 0.9 ? "present" : pick(["absent", "absent", "late", "excused"]);
    time += 800 + Math.floor(random() * 3000);
    return { classId, personId: person.id, date: dayOf(day), status, lastModified: isoTime(time), author };
  });
}

/** 60 school days of 40 marks. */
export const days: Mark[][] = Array.from({ length: 12 * 7 }, (_, index) => Date.UTC(2026, 0, 5) + index * DAY)
  .filter((day) => new Date(day).getUTCDay() % 6 !== 0)
  .map(registerOf);

let quizTime = Date.UTC(2026, 2, 27, 9);

/** Ten statements, of which the last has the score. Each call draws afresh, and leaves the data above as it is. */
export function attemptBy(person: Record<"id" | "givenName" | "familyName", string>, quiz = QUIZ): object[] {
  const registration = uuid();
  let raw = 0;
  return ["initialized", ...Array<string>(8).fill("answered"), "completed"].map((verb, step) => {
    const isQuestion = verb === "answered";
    const success = random() < 0.7;
    const seconds = 3 + random() * 40;
    raw += Number(isQuestion && success);
    quizTime += Math.floor(seconds * SECOND);
    const id = uuid();
    const result = isQuestion
      ? { success, response: pick(["a", "b", "c", "d"]), duration: `PT${seconds.toFixed(2)}S` }
      : {
          completion: true,
          success: raw >= 5,
          score: { raw, min: 0, max: 8, scaled: raw / 8 },
          duration: `PT${(seconds * 8).toFixed(2)}S`,
        };
    return {
      id,
      actor: {
        objectType: "Agent",
        name: `${person.givenName} ${person.familyName}`,
        account: { homePage: "https://school.example", name: person.id },
      },
      verb: { id: `http://adlnet.gov/expapi/verbs/${verb}`, display: { "en-US": verb } },
      object: {
        objectType: "Activity",
        id: isQuestion ? `${quiz}/q${step}` : quiz,
        definition: {
          name: { "en-US": isQuestion ? `Question ${step}` : "Fractions quiz 3" },
          type: `http://adlnet.gov/expapi/activities/${isQuestion ? "cmi.interaction" : "assessment"}`,
        },
      },
      ...(step > 0 && { result }),
      context: { registration, contextActivities: { parent: [{ id: quiz }] } },
      timestamp: isoTime(quizTime),
    };
  });
}

/** 20 pupils each start a quiz, answer eight questions and complete it. */
export const statements: object[] = people.slice(0, 20).flatMap((person) => attemptBy(person));
