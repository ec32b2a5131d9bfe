/** What the fake knows of one account, and the shapes that its answers share. */
import type { DatabaseSync } from "node:sqlite";
import { type IRequest, Router, type RouterType } from "itty-router";
import type { Binding } from "../../cli/deploy/worker.ts";

export const ACCOUNT_ID = "0123456789abcdef0123456789abcdef";
export const ZONE_ID = "fedcba9876543210fedcba9876543210";
export const TOKEN = "a-token-for-the-fake";

/** Far below the real sizes, so that every list has several pages. */
export const PAGE_SIZE = 3;

export interface Query {
  sql: string;
  params?: string[];
}

export interface FakeDatabase {
  name: string;
  uuid: string;
  location?: string;
  sqlite: DatabaseSync;
  /** Every batch so far, for the runtime to replay when it takes the database over. */
  history: Query[][];
  inRuntime?(batch: Query[]): Promise<unknown[]>;
}

export interface Metadata {
  main_module: string;
  compatibility_date?: string;
  compatibility_flags?: string[];
  bindings: Binding[];
  keep_bindings?: string[];
  migrations?: { old_tag?: string; new_tag: string; steps: { new_sqlite_classes?: string[] }[] };
  assets?: { jwt: string; config?: { run_worker_first?: boolean; html_handling?: "none" } };
}

export type Manifest = Record<string, { hash: string; size: number }>;

export interface FakeWorker {
  /** With what was kept or inherited among its bindings. */
  metadata: Metadata;
  script: string;
  manifest: Manifest;
  migrationTag?: string;
  classes: string[];
  isOnWorkersDev: boolean;
}

export class Account {
  zone = {
    id: ZONE_ID,
    name: "schools.example",
    status: "active",
    name_servers: ["a.ns.example", "b.ns.example"],
  };
  certificates = [{ status: "active", hosts: ["schools.example", "*.schools.example"] }];
  alwaysUseHttps = "off";
  records: { name: string; type: string; content: string; proxied: boolean }[] = [];
  routes: { pattern: string; script?: string }[] = [];
  databases: FakeDatabase[] = [];
  databaseLimit = 50_000;
  hasR2 = true;
  buckets: { name: string; location?: string }[] = [];
  workers = new Map<string, FakeWorker>();
  filesByHash = new Map<string, { type: string; content: Buffer }>();
}

export class Refusal extends Error {
  readonly status: number;
  readonly code: number;

  constructor(status: number, code: number, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }

  toResponse(headers?: Record<string, string>): Response {
    const errors = [{ code: this.code, message: this.message }];
    return Response.json(
      { success: false, errors, messages: [], result: null },
      { status: this.status, headers },
    );
  }
}

export function refuse(status: number, code: number, message: string): never {
  throw new Refusal(status, code, message);
}

export function success(result: unknown, result_info?: object, status = 200): Response {
  return Response.json({ success: true, errors: [], messages: [], result, result_info }, { status });
}

export function numberedPage({ query }: IRequest, items: unknown[]): Response {
  const page = Number(query.page ?? 1);
  const result = items.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
  return success(result, { page, per_page: PAGE_SIZE, count: result.length, total_count: items.length });
}

export function routesUnder(path: string): RouterType {
  return Router({ base: `/client/v4${path}` });
}
