import dns, { type LookupOptions } from "node:dns";

/** Node's `fetch` cannot set `Host`, and Node may not resolve `*.localhost`. Here every name is loopback. */
export function resolveToLoopback(): void {
  const { lookup } = dns;
  Object.assign(dns, {
    lookup: (_name: string, options: LookupOptions, done: () => void) => lookup("127.0.0.1", options, done),
  });
}
