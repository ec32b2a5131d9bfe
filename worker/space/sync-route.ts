import { CONSISTENT_THROUGH, SEEN } from "../../shared/api/names.ts";
import { LIMITS } from "../../shared/limits.ts";
import { syncRequestModel } from "../../shared/sync/protocol.ts";
import { isoTime } from "../../shared/sync/records.ts";
import { noteSync } from "../assignments/note-sync.ts";
import { readBody } from "../http/body.ts";
import { reply } from "../http/reply.ts";
import { requireAllInHistory } from "../nearby/carried-pull.ts";
import { deliver } from "../nearby/deliver.ts";
import { noticesAfter } from "../nearby/notices.ts";
import { type Handler, signedIn } from "./handler.ts";
import { sync } from "./sync.ts";

/** Delivers what the device carries for others, then pushes and pulls for the device itself. */
export const syncRoute: Handler = signedIn(async (request, context, caller) => {
  const { term, rowsPerPage } = context;
  await term.requireInHistory(Number(request.headers.get(SEEN)));
  const asked = await readBody(request, syncRequestModel, LIMITS.bodyBytes);
  context.device.seen = asked.seen ?? context.device.seen;
  await requireAllInHistory(term, asked);
  const receipts = asked.carry && (await deliver(context, asked.carry));
  const seen = Math.max(asked.seen ?? 0, ...(asked.alsoSeen ?? []));
  const synced = await sync(term, caller, { ...asked, seen }, rowsPerPage);
  await noteSync(term, caller.access);
  const body = { ...synced, receipts, notices: await noticesAfter(term, asked.notices) };
  return reply(request, body, { [CONSISTENT_THROUGH]: isoTime(body.through) });
});
