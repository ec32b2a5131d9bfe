/** Watches a run and notes every broken rule. Of the product it uses only the codec and the seal, to read messages. */
import { decodeCompact } from "../../shared/wire/compact.ts";
import type { Cells } from "../disk.ts";
import type { Handset } from "../handset.ts";
import type { Exchange } from "../network.ts";
import type { World } from "../world.ts";
import { describe, Ledger, readOutbox } from "./ledger.ts";
import { Privileges } from "./letters.ts";
import { FIELDS, isKept, mayRead, mayWrite, readSchool, type School } from "./school.ts";

const UNSENT = "state in ('waiting', 'resending')";
/** Commits within one millisecond are stamped a millisecond apart. */
const STAMP_SLACK = 1_000;

type Groups = { collection: string; records: Record<string, unknown>[] }[] | undefined;
interface Message {
  push: Groups;
  rows: Groups;
  pull?: { since?: number; resume?: unknown }[];
  pulls?: unknown[];
  verdicts?: { status: string }[];
}

export class Referee {
  readonly faults: string[] = [];
  readonly ledger = new Ledger();
  readonly privileges = new Privileges();
  school: School;
  onFault: (fault: string) => void = () => undefined;
  private readonly world: World;
  private promised = 0;
  /** The marks that the last commit created, until the reply to it is seen. */
  private created: { at: number; cells: Cells }[] = [];

  constructor(world: World) {
    this.world = world;
    this.school = readSchool(world.server.disk);
    this.privileges.observe(this.school);
    for (const { table, cells } of this.school.values()) {
      this.ledger.saveInOffice(world.timeline.now, table, cells);
    }
  }

  serverChanged(cause: "commit" | "restore"): void {
    const before = this.school;
    const { now } = this.world.timeline;
    this.school = readSchool(this.world.server.disk);
    this.ledger.observe(this.school);
    if (this.world.isNearby) {
      this.privileges.observe(this.school);
    }
    this.created = [];
    if (cause === "restore") {
      return;
    }
    for (const [record, { table, cells }] of this.school) {
      const old = before.get(record)?.cells;
      const changed = FIELDS[table].filter((field) => cells[field] !== old?.[field]);
      if (changed.length === 0 && cells.stored === old?.stored) {
        continue;
      }
      this.require(Number(cells.stored) > this.promised, `[S2] ${record} appeared behind the watermark`);
      this.require(Number(cells.lastModified) < now + STAMP_SLACK, `[S9] ${record} is dated in the future`);
      for (const field of changed.filter((each) => old || cells[each])) {
        const permitted = this.ledger
          .rivalsOf(record, field)
          .some(({ value, personId, item }) => value === cells[field] && mayWrite(before, personId, item));
        this.require(permitted, `[S4] nobody who may do so set ${record}.${field} to ${cells[field]}`);
      }
      const isTheirs = this.ledger.edits.some(
        (edit) => edit.record === record && edit.personId === cells.author,
      );
      this.require(isTheirs, `[S4] ${record} is under the name of ${cells.author}, who never edited it`);
      if (!old && table === "attendance") {
        this.created.push({ at: now, cells });
      }
    }
  }

  exchanged({ path, sent, status, headers, received, isAlone }: Exchange): void {
    this.require(status !== 500, `[S8] ${path} failed on the server`);
    if ((status !== 200 && status !== 304) || path === "/api/certificates") {
      return;
    }
    const through = Date.parse(headers.get("X-Consistent-Through") ?? "");
    this.require(through > 0, `[S2] ${path} named no watermark`);
    this.promised = Math.max(this.promised, through);
    // A request is rightly sent a mark that its repeat, or a carrier with the same change, has just made.
    if (!isAlone || (this.created.length > 0 && this.isCarrierAtServer())) {
      this.created = [];
    }
    if (sent && this.created.length > 0) {
      this.checkEcho(decodeCompact(sent, 1e6) as Message, decodeCompact(received, 1e6) as Message, through);
    }
  }

  /** S10: whatever has been pulled, a row shows the edits that are still to be sent. */
  checkUnsent(phone: Handset): void {
    const unsent = readOutbox(phone.disk, UNSENT);
    const held = unsent.length > 0 ? readSchool(phone.disk) : undefined;
    for (const record of new Set(unsent.map((line) => line.record))) {
      const lines = unsent.filter((line) => line.record === record);
      const wanted = Object.assign({}, ...lines.map(({ cells }) => cells));
      const cells = held?.get(record)?.cells;
      const shows = cells
        ? Object.keys(wanted).every((field) => cells[field] === wanted[field])
        : !wanted.status;
      this.require(
        shows,
        `[S10] ${phone.name} shows ${JSON.stringify(cells)}, and not its unsent edit of ${record}`,
      );
    }
  }

  /** The active account has all that it keeps, as the server has it. */
  checkKept(phone: Handset): void {
    const held = readSchool(phone.disk);
    const chosen = phone.disk.query("select class_id from cursors where account_id = ?", phone.activeId);
    const classIds = chosen.map((cursor) => cursor.class_id);
    for (const [record, item] of this.school) {
      if (isKept(this.school, phone.activeId, classIds, item)) {
        const cells = held.get(record)?.cells;
        const field = [...FIELDS[item.table], "lastModified"].find(
          (each) => cells?.[each] !== item.cells[each],
        );
        const has = `${record}.${field} = ${cells?.[field ?? ""]}, not ${item.cells[field ?? ""]}`;
        this.require(!field, `[S7] ${phone.name} (${phone.activeId}) has ${has}`);
      }
    }
  }

  checkEnd(phone: Handset): void {
    const outbox = readOutbox(phone.disk);
    this.require(readOutbox(phone.disk, UNSENT).length === 0, `[S8] ${phone.name} has not drained its queue`);
    const holds = (rows: string): boolean => phone.disk.query(`select 1 from ${rows}`).length > 0;
    this.require(
      !holds("carried where not is_answered"),
      `[S8] ${phone.name} has not delivered what it carries`,
    );
    this.require(!holds("provisional"), `[S7] ${phone.name} still shows something on a peer's word`);
    for (const record of readSchool(phone.disk).keys()) {
      const item = this.school.get(record);
      const isReadable = phone.accounts.all.some(
        ({ personId }) => item && mayRead(this.school, personId, item),
      );
      this.require(!!item, `[S11] ${phone.name} holds ${record}, which the server does not`);
      this.require(!item || isReadable, `[S4] ${phone.name} holds ${record}, which it may not read`);
    }
    for (const edit of this.ledger.edits.filter((each) => each.phone === phone.name)) {
      const fault = this.ledger.fault(edit, this.school, outbox);
      this.require(!fault, `${fault}: ${describe(edit)}`);
    }
  }

  require(holds: boolean, fault: string): void {
    if (!holds && !this.faults.includes(fault)) {
      this.faults.push(fault);
      this.onFault(fault);
    }
  }

  private isCarrierAtServer(): boolean {
    const carries = ({ sent }: Pick<Exchange, "sent">): boolean => {
      try {
        return !!sent && "carry" in (decodeCompact(sent, 1e6) as Message);
      } catch {
        // It was cut short on the way, and delivers nothing.
        return false;
      }
    };
    return this.world.phones.some(({ network }) => [...network.atServer].some(carries));
  }

  /** S6: the reply to the routine request that created a mark does not carry that mark back. */
  private checkEcho(request: Message, reply: Message, through: number): void {
    const marksIn = (groups: Groups): Record<string, unknown>[] =>
      (groups ?? []).flatMap(({ collection, records }) => (collection === "attendance" ? records : []));
    const isRoutine = !reply.pulls && request.pull?.every(({ since, resume }) => since && !resume);
    const allApplied = reply.verdicts?.every(({ status }) => status === "applied");
    const created = this.created.filter(({ at }) => at === this.world.timeline.now && at === through);
    this.created = [];
    for (const { cells } of isRoutine && allApplied ? created : []) {
      const [person] = this.world.server.disk.query(
        "select id, alias from people where id = ?",
        cells.personId,
      );
      const isIt = (mark: Record<string, unknown>): boolean =>
        mark.date === cells.date &&
        [person?.id, person?.alias].includes(mark.personId as string) &&
        Date.parse(String(mark.lastModified)) === cells.lastModified;
      const isAlone = marksIn(request.push).length === created.length && marksIn(request.push).some(isIt);
      this.require(!(isAlone && marksIn(reply.rows).some(isIt)), "[S6] a mark was echoed to its author");
    }
  }
}
