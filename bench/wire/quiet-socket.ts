import { socketsTo } from "../../client/data/host/browser-socket.ts";
import type { OpenSocket } from "../../client/data/sync/live-socket.ts";
import { PING, PONG } from "../../shared/api/names.ts";
import { HOUR, SECOND } from "../../shared/durations.ts";
import { startLinkProxy } from "../../testing/link-proxy.ts";
import { until } from "../until.ts";
import { BenchDevice, type WorkloadSchool } from "../workload-school.ts";

const STEP = 5 * SECOND;

/** What a device sends in an hour of its own clock with the app on screen and nothing happening. */
export async function quietHour(
  school: WorkloadSchool,
  hasSocket: boolean,
): Promise<{ requests: number; bytes: number }> {
  const link = await startLinkProxy(school.port);
  const origin = school.teacher.origin.replace(/\d+$/, String(link.port));
  let unanswered = 0;
  const realSocket: OpenSocket = (protocols, events) => {
    const socket = socketsTo(origin)(protocols, {
      ...events,
      received(message) {
        unanswered -= Number(message === PONG);
        events.received(message);
      },
    });
    return {
      close: socket.close,
      send(message) {
        unanswered += Number(message === PING);
        socket.send(message);
      },
    };
  };
  const blockedSocket: OpenSocket = () => ({ send: () => undefined, close: () => undefined });
  const phone = new BenchDevice(school.teacher.account, {
    transport: (path, init) => fetch(origin + path, init),
    openSocket: hasSocket ? realSocket : blockedSocket,
  });
  const { device, timers } = phone;
  // The device's clock waits for the real link, or every exchange would time out.
  const pass = async (duration: number): Promise<void> => {
    for (let passed = 0; passed < duration; passed += STEP) {
      await timers.advance(STEP);
      await device.link.turns.run(async () => undefined);
      await until(() => unanswered === 0, "the answer to a ping");
    }
  };
  try {
    await phone.certify();
    device.setConditions({ online: true, visible: true });
    device.start();
    await until(() => device.syncer.socket.isUp === hasSocket, "the socket");
    await pass(STEP);
    link.resetTraffic();
    await pass(HOUR);
    return { requests: link.traffic.requests.length, bytes: link.traffic.up + link.traffic.down };
  } finally {
    device.stop();
    await link.close();
  }
}
