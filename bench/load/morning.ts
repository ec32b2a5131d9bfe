/** The start of a school day: every device opens at once, and half-way through the server is killed. */
import { setTimeout as sleep } from "node:timers/promises";
import { send } from "../../cli/http.ts";
import { SECOND } from "../../shared/durations.ts";
import { Caller } from "../../testing/school.ts";
import { until } from "../until.ts";
import { Answers } from "./answers.ts";
import { foreign, holdings, missing, type Write } from "./audit.ts";
import { type Network, SchoolDevice } from "./school-device.ts";
import type { School } from "./schools.ts";
import type { ServerProcess } from "./server-process.ts";

const LOOK_EVERY = 500;
const BUSY = { requests: 10, lag: 100 };

export interface Morning {
  seconds: number;
  /** Of those, how long there was no server. */
  secondsDown: number;
  answers: Answers;
  /** Requests that their devices gave up on before the kill, and all that had ended by then. */
  timedOut: number;
  endedAtKill: number;
  saved: number;
  acknowledgedAtKill: number;
  lostAtKill: number;
  lost: number;
  /** Records of any server or device that were looked at, and those of them that are another school's. */
  held: number;
  crossed: number;
  tooSoon: number;
}

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

function heldAt({ admin }: School): Promise<Write[]> {
  return holdings((collection) => admin.list(collection, { limit: "1000" }));
}

/** What a device should end up with: a teacher her class's work, and a pupil their own work and mark. */
function dueTo(phone: SchoolDevice, phones: SchoolDevice[]): Write[] {
  return phones
    .filter(({ school, member }) => school === phone.school && member.classId === phone.member.classId)
    .flatMap(({ saved }) => saved)
    .filter(({ values }) => !phone.isPupil || values.personId === phone.personId);
}

/** How many schools accept the token of the same person in the school before them. */
async function foreignTokensTaken(schools: School[]): Promise<number> {
  let taken = 0;
  for (const [index, { admin }] of schools.entries()) {
    const account = schools.at(index - 1)?.members.at(1)?.account;
    const response = await new Caller(admin.fetch, admin.origin, account).call("GET", "/api/people");
    await response.text();
    taken += Number(response.status !== 401);
  }
  return taken;
}

/** While the devices' own thread is behind, what seems pending has been answered, and a kill would cut nothing. */
function whenBusy(answers: Answers, isDue: () => boolean): Promise<void> {
  let looked = 0;
  const isBusy = (): boolean => {
    const lag = performance.now() - looked;
    looked += lag;
    return isDue() && lag < BUSY.lag && answers.pending >= BUSY.requests;
  };
  return until(isBusy, "the middle of the morning", 10);
}

export async function playMorning(
  server: ServerProcess,
  schools: School[],
  whileDown: () => void,
): Promise<Morning> {
  let isCutOff = false;
  const network: Network = {
    answers: new Answers(),
    send,
    locate(address) {
      if (isCutOff) {
        throw new Error("The server is out of reach");
      }
      return server.locate(address);
    },
  };
  const phones = schools.flatMap((school) =>
    school.members.map((member) => new SchoolDevice(school, member, network)),
  );
  const lostOf = async (writesOf: (phone: SchoolDevice) => Write[]): Promise<number> => {
    let lost = 0;
    for (const school of schools) {
      const writes = phones.filter((phone) => phone.school === school).flatMap(writesOf);
      lost += missing(writes, await heldAt(school)).length;
    }
    return lost;
  };
  await Promise.all(phones.filter(({ isPupil }) => isPupil).map((phone) => phone.doQuiz()));
  for (const phone of phones) {
    await phone.certify();
  }
  // The night, after which every coordinator starts cold.
  await server.kill();
  await server.start();
  network.answers = new Answers();

  const began = performance.now();
  let delivered = 0;
  const live = async (phone: SchoolDevice): Promise<void> => {
    phone.open();
    await phone.caughtUp();
    delivered++;
    await phone.doMorningWork();
    await phone.caughtUp();
    delivered++;
  };
  try {
    const lives = Promise.all(phones.map(live));
    // Each device delivers twice, so this is half-way.
    await Promise.race([lives, whenBusy(network.answers, () => delivered >= phones.length)]);
    const killed = performance.now();
    const { unanswered: timedOut, total: endedAtKill } = network.answers;
    isCutOff = true;
    await server.kill();
    console.error(`Killed the server after ${Math.round((killed - began) / SECOND)} s: ${network.answers}`);
    whileDown();
    await server.start();
    // Devices send again whatever a server has lost (S11), so they are kept away until it has been checked.
    await sleep(SECOND);
    const acknowledgedAtKill = sum(phones.map(({ acknowledged }) => acknowledged.length));
    const lostAtKill = await lostOf(({ acknowledged }) => acknowledged);
    isCutOff = false;
    const secondsDown = (performance.now() - killed) / SECOND;
    await lives;

    const held: { school: School; records: Write[] }[] = [];
    for (const phone of phones) {
      const due = dueTo(phone, phones);
      let records = await holdings((name) => phone.read(name));
      for (const deadline = Date.now() + 300 * SECOND; missing(due, records).length > 0; ) {
        if (Date.now() > deadline) {
          throw new Error(`${phone.personId} of ${phone.school.tag} never got all that was written for them`);
        }
        await sleep(LOOK_EVERY);
        records = await holdings((name) => phone.read(name));
      }
      held.push({ school: phone.school, records });
    }
    const seconds = (performance.now() - began) / SECOND;
    for (const school of schools) {
      held.push({ school, records: await heldAt(school) });
    }
    return {
      seconds,
      secondsDown,
      answers: network.answers,
      timedOut,
      endedAtKill,
      saved: sum(phones.map(({ saved }) => saved.length)),
      acknowledgedAtKill,
      lostAtKill,
      lost: await lostOf(({ saved }) => saved),
      held: sum(held.map(({ records }) => records.length)),
      crossed:
        sum(held.map(({ school, records }) => foreign(records, school).length)) +
        (await foreignTokensTaken(schools)),
      tooSoon: sum(phones.map(({ tooSoon }) => tooSoon)),
    };
  } finally {
    for (const { device } of phones) {
      device.stop();
    }
  }
}
