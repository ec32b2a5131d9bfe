/**
 * The metered Worker on a clock that the benchmark sets, with coordinators that forget everything
 * after ten idle seconds, as Cloudflare's do. `/clock` sets the time, and `/usage` reads and resets the counts.
 */
import { DurableObject } from "cloudflare:workers";
import metered, { Coordinator as Built } from "../rows/metered-worker.mjs";

const HIBERNATES_AFTER = 10_000;
const NOTHING = { workerRequests: 0, objectRequests: 0, messages: 0, wakes: 0, objectMilliseconds: 0 };
const realNow = Date.now;
let usage = { ...NOTHING };
let clock;

Date.now = () => clock ?? realNow();

export class Coordinator extends DurableObject {
  async handle(counter, act) {
    if (!this.awake || Date.now() - this.lastUsed > HIBERNATES_AFTER) {
      this.awake = new Built(this.ctx, this.env);
      usage.wakes++;
    }
    this.lastUsed = Date.now();
    usage[counter]++;
    const began = realNow();
    try {
      return await act(this.awake);
    } finally {
      usage.objectMilliseconds += realNow() - began;
    }
  }

  fetch(request) {
    return this.handle("objectRequests", (awake) => awake.fetch(request));
  }

  perform(...args) {
    return this.handle("objectRequests", (awake) => awake.perform(...args));
  }

  webSocketMessage(...args) {
    return this.handle("messages", (awake) => awake.webSocketMessage(...args));
  }

  webSocketClose(...args) {
    return this.handle("messages", (awake) => awake.webSocketClose(...args));
  }
}

export default {
  async fetch(request, env, context) {
    const url = new URL(request.url);
    if (url.pathname === "/clock") {
      clock = Number(url.searchParams.get("now"));
      return new Response(null, { status: 204 });
    }
    if (url.pathname === "/usage") {
      const { meta } = await env.SLOT_1_DATABASE.prepare("select 1").all();
      const rows = await metered.fetch(new Request(new URL("/meter", url)), env, context).json();
      const reading = Response.json({ ...usage, ...rows, databaseBytes: meta.size_after });
      usage = { ...NOTHING };
      return reading;
    }
    usage.workerRequests++;
    return metered.fetch(request, env, context);
  },
};
