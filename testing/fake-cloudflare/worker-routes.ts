import type { IRequest, RouterType } from "itty-router";
import type { Binding } from "../../cli/deploy/worker.ts";
import {
  ACCOUNT_ID,
  type Account,
  type FakeWorker,
  type Manifest,
  type Metadata,
  refuse,
  routesUnder,
  success,
} from "./account.ts";

const FILES_PER_BUCKET = 40;
const MAX_BINDINGS = 5_000;

/** An upload replaces every binding, apart from those that it inherits or whose type it keeps. */
function bindingsAfter({ bindings, keep_bindings = [] }: Metadata, before: Binding[]): Binding[] {
  const names = new Set(bindings.map(({ name }) => name));
  if (names.size < bindings.length || names.size > MAX_BINDINGS) {
    refuse(400, 10021, "Bindings must have different names, and fit in the script's metadata.");
  }
  const inherited = (name: string): Binding =>
    before.find((old) => old.name === name) ?? refuse(400, 10057, `inherit binding '${name}' is invalid`);
  return [
    ...bindings.map((binding) => (binding.type === "inherit" ? inherited(binding.name) : binding)),
    ...before.filter(({ type, name }) => keep_bindings.includes(type) && !names.has(name)),
  ];
}

function requireTargets(account: Account, { metadata, classes }: FakeWorker): void {
  const ids = new Set(account.databases.map(({ uuid }) => uuid));
  const buckets = new Set(account.buckets.map(({ name }) => name));
  for (const { type, name, database_id = "", bucket_name = "", class_name = "" } of metadata.bindings) {
    if (type === "d1" && !ids.has(database_id)) {
      refuse(400, 10181, `D1 binding '${name}' references database '${database_id}' which was not found.`);
    }
    if (type === "r2_bucket" && !buckets.has(bucket_name)) {
      refuse(400, 10085, `R2 bucket '${bucket_name}' not found.`);
    }
    if (type === "durable_object_namespace" && !classes.includes(class_name)) {
      refuse(400, 10061, `Cannot create binding for class '${class_name}', which has no migration.`);
    }
  }
}

export function workerRoutes(account: Account): RouterType {
  const sessions = new Map<string, Manifest>();
  const completed = new Map<string, Manifest>();
  const lacking = (manifest: Manifest): string[] =>
    [...new Set(Object.values(manifest).map(({ hash }) => hash))].filter(
      (hash) => !account.filesByHash.has(hash),
    );
  const tokenFor = (manifest: Manifest): string => {
    const jwt = crypto.randomUUID();
    (lacking(manifest).length > 0 ? sessions : completed).set(jwt, manifest);
    return jwt;
  };
  const workerOf = ({ params }: IRequest): FakeWorker =>
    account.workers.get(params.name ?? "") ??
    refuse(404, 10007, "This Worker does not exist on your account.");

  async function startSession(request: IRequest): Promise<Response> {
    const manifest: Manifest = (await request.json()).manifest;
    if (
      !Object.entries(manifest).every(
        ([path, { hash }]) => path.startsWith("/") && /^[\da-f]{32}$/.test(hash),
      )
    ) {
      refuse(400, 10304, "Invalid manifest");
    }
    const groups = Map.groupBy(lacking(manifest), (_, index) => Math.floor(index / FILES_PER_BUCKET));
    return success({ jwt: tokenFor(manifest), buckets: [...groups.values()] });
  }

  async function receiveFiles(request: IRequest): Promise<Response> {
    const jwt = request.headers.get("Authorization")?.replace("Bearer ", "") ?? "";
    const manifest = sessions.get(jwt) ?? refuse(401, 10000, "Unauthorized");
    for (const [hash, file] of await request.formData()) {
      const content = Buffer.from(await (file as File).text(), "base64");
      const isListed = Object.values(manifest).some(
        (entry) => entry.hash === hash && entry.size === content.length,
      );
      if (!isListed || request.query.base64 !== "true") {
        refuse(400, 10304, `${hash} is not as the manifest says`);
      }
      account.filesByHash.set(hash, { type: (file as File).type, content });
    }
    return lacking(manifest).length > 0
      ? success({}, undefined, 202)
      : success({ jwt: tokenFor(manifest) }, undefined, 201);
  }

  async function receiveWorker(request: IRequest): Promise<Response> {
    const name = request.params.name ?? "";
    const before = account.workers.get(name);
    const form = await request.formData();
    const metadata: Metadata = JSON.parse(String(form.get("metadata")));
    const { migrations, assets } = metadata;
    const module = form.get(metadata.main_module);
    if (!(module instanceof File) || module.type !== "application/javascript+module") {
      refuse(400, 10021, `No such module: ${metadata.main_module}`);
    }
    if (migrations && migrations.old_tag !== before?.migrationTag) {
      refuse(412, 10079, "Actor migration tag precondition failed.");
    }
    const added = migrations?.steps.flatMap((step) => step.new_sqlite_classes ?? []) ?? [];
    if (added.some((each) => before?.classes.includes(each))) {
      refuse(400, 10074, "Cannot apply a new-class migration to a class that exists.");
    }
    const worker = {
      metadata: { ...metadata, bindings: bindingsAfter(metadata, before?.metadata.bindings ?? []) },
      script: await module.text(),
      manifest: assets ? (completed.get(assets.jwt) ?? refuse(400, 10304, "Not a completion token")) : {},
      migrationTag: migrations?.new_tag ?? before?.migrationTag,
      classes: [...(before?.classes ?? []), ...added],
      isOnWorkersDev: before?.isOnWorkersDev ?? true,
    };
    requireTargets(account, worker);
    account.workers.set(name, worker);
    return success({ id: name });
  }

  return routesUnder(`/accounts/${ACCOUNT_ID}/workers`)
    .get("/scripts", () =>
      success([...account.workers].map(([id, worker]) => ({ id, migration_tag: worker.migrationTag }))),
    )
    .get("/scripts/:name/settings", (request) => {
      const { bindings, assets: _, migrations: __, ...settings } = workerOf(request).metadata;
      const shown = bindings.map((each) =>
        each.type === "secret_text" ? { ...each, text: undefined } : each,
      );
      return success({ ...settings, bindings: shown });
    })
    .post("/scripts/:name/assets-upload-session", startSession)
    .post("/assets/upload", receiveFiles)
    .put("/scripts/:name", receiveWorker)
    .post("/scripts/:name/subdomain", async (request) => {
      const { enabled } = await request.json();
      workerOf(request).isOnWorkersDev = enabled;
      return success({ enabled });
    });
}
