import { socketsTo } from "../../client/data/host/browser-socket.ts";
import type { Statement } from "../../shared/xapi/types.ts";
import type { Mark } from "../workload.ts";
import { BenchDevice, type WorkloadSchool } from "../workload-school.ts";
import type { Client, Engine } from "./engine.ts";
import { readStatements, saveStatements } from "./quiz.ts";

export function daftariEngine({ port, admin, teacher, stop }: WorkloadSchool): Engine {
  async function client(origin: string): Promise<Client> {
    const phone = new BenchDevice(teacher.account, {
      transport: (path, init) => fetch(origin + path, init),
      openSocket: socketsTo(origin),
    });
    await phone.certify();
    const { device } = phone;
    return {
      write: (name, records) =>
        name === "attendance"
          ? phone.tap(records as Mark[])
          : saveStatements(phone, admin, records as object[] as Statement[]),
      sync: () => phone.sync(),
      read: async (name) => phone.read(name),
      close: async () => device.stop(),
    };
  }
  return {
    port,
    client,
    stop,
    read: (name) => (name === "statements" ? readStatements(admin) : teacher.list(name, { limit: "1000" })),
  };
}
