/** Turns a class's measured month into money. `docs/scaling.md` explains each line. */

/** What the clocked Worker counted. */
export interface Usage {
  workerRequests: number;
  objectRequests: number;
  messages: number;
  wakes: number;
  objectMilliseconds: number;
  queries: number;
  read: number;
  written: number;
  databaseBytes: number;
}

/** US dollars on the Workers Paid plan, with none of its monthly allowances taken off. */
const PRICE = {
  workerRequest: 0.3e-6,
  cpuMillisecond: 0.02e-6,
  objectRequest: 0.15e-6,
  objectGigabyteSecond: 12.5e-6,
  rowRead: 0.001e-6,
  rowWritten: 1e-6,
  databaseGigabyteMonth: 0.75,
  bucketGigabyteMonth: 0.015,
};
const OBJECT_GIGABYTES = 0.128;
const MESSAGES_PER_REQUEST = 20;

/** What cannot be measured on one machine. Each is meant to be on the high side. */
const ASSUMED = {
  cpuMillisecondsPerRequest: 5,
  millisecondsPerQuery: 30,
  /** Five school years of ten months. */
  monthsStored: 50,
  /** Lessons and photos: 10 GB for a school of 400. */
  bucketGigabytesPerLearner: 0.025,
};

export interface CostLine {
  item: string;
  /** For one learner in one month. */
  quantity: number;
  cents: number;
}

/** `usage.databaseBytes` is what the month added. */
export function costPerLearner(usage: Usage, learners: number): CostLine[] {
  const objectSeconds = (usage.objectMilliseconds + usage.queries * ASSUMED.millisecondsPerQuery) / 1_000;
  const lines: [string, number, number][] = [
    ["Worker requests", usage.workerRequests, PRICE.workerRequest],
    ["Worker CPU, ms", usage.workerRequests * ASSUMED.cpuMillisecondsPerRequest, PRICE.cpuMillisecond],
    [
      "Durable Object requests",
      usage.objectRequests + usage.messages / MESSAGES_PER_REQUEST,
      PRICE.objectRequest,
    ],
    ["Durable Object seconds", objectSeconds, OBJECT_GIGABYTES * PRICE.objectGigabyteSecond],
    // A coordinator writes one key as it wakes.
    ["Durable Object rows written", usage.wakes, PRICE.rowWritten],
    ["D1 rows read", usage.read, PRICE.rowRead],
    ["D1 rows written", usage.written, PRICE.rowWritten],
    ["D1 MB stored", (usage.databaseBytes * ASSUMED.monthsStored) / 1e6, PRICE.databaseGigabyteMonth / 1_000],
    ["R2 MB stored", ASSUMED.bucketGigabytesPerLearner * learners * 1_000, PRICE.bucketGigabyteMonth / 1_000],
  ];
  return lines.map(([item, total, price]) => ({
    item,
    quantity: total / learners,
    cents: (100 * total * price) / learners,
  }));
}

export function totalOf(lines: CostLine[]): number {
  return Number(lines.reduce((total, { cents }) => total + cents, 0).toFixed(3));
}
