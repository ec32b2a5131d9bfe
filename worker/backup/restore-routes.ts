/** Filling a spare slot from a backup. Every request can be sent again. */
import { type IRequest, Router } from "itty-router";
import type * as z from "zod/mini";
import { newSpaceModel } from "../../shared/api/models.ts";
import {
  BACKUP_LIMITS,
  joinedFileModel,
  largeFileModel,
  packedFilesModel,
  partOfFileModel,
  type Restored,
  restoreModel,
} from "../../shared/backup/protocol.ts";
import { LIMITS } from "../../shared/limits.ts";
import { forgetSpace } from "../directory/directory.ts";
import { spaceUrl } from "../directory/host.ts";
import type { SlotEntry } from "../directory/schema.ts";
import { coordinatorOf, storageIn } from "../directory/slots.ts";
import { claimForRestore, findRestore } from "../directory/tenancies.ts";
import type { Env } from "../env.ts";
import { parseWith, readBody, readBytes } from "../http/body.ts";
import { badField, unwrap } from "../http/problem.ts";
import { noContent, replyWithSecret } from "../http/reply.ts";
import { migrationsOf, noSuchRestore, spaceToReplace } from "./restorer.ts";

const RESTORE = "/api/operator/restores/:id";
const NEWLINE = 10;
const MAX_BODY = BACKUP_LIMITS.pieceBytes + LIMITS.bodyBytes;

async function slotFor(
  { params: { id = "" } }: IRequest,
  env: Env,
  mayHaveEnded = false,
): Promise<SlotEntry> {
  const found = await findRestore(env, id);
  if (!found || (found.state !== "restoring" && !mayHaveEnded)) {
    throw noSuchRestore();
  }
  return found;
}

async function bucketFor(request: IRequest, env: Env): Promise<R2Bucket> {
  const { slot, generation } = await slotFor(request, env);
  return storageIn(env, slot, generation).bucket;
}

/** A body of one line of JSON, and then bytes. */
async function readHeaded<T>(request: Request, model: z.ZodMiniType<T>): Promise<[T, Uint8Array]> {
  const body = await readBytes(request, MAX_BODY);
  const end = body.indexOf(NEWLINE);
  let head: unknown;
  try {
    head = JSON.parse(new TextDecoder().decode(body.subarray(0, Math.max(end, 0))));
  } catch {
    throw badField("body", "must begin with a line of JSON");
  }
  return [parseWith(model, head), body.subarray(end + 1)];
}

async function begin(request: IRequest, env: Env): Promise<Response> {
  const { id = "" } = request.params;
  if (!/^[\w-]{16,64}$/.test(id)) {
    throw badField("id", "must be 16 to 64 letters, digits and hyphens");
  }
  const restore = await readBody(request, restoreModel, LIMITS.bodyBytes);
  if (!newSpaceModel.shape.slug.safeParse(restore.slug).success) {
    throw badField("slug", "must be lower-case letters, digits and inner hyphens, and not reserved");
  }
  if (!restore.manifest.files) {
    throw badField("manifest", "is of an export without its files, which cannot be restored");
  }
  migrationsOf(restore.manifest);
  await spaceToReplace(env, restore);
  const { slot, generation } = await claimForRestore(env, id, restore.slug);
  unwrap(await coordinatorOf(env, slot, generation).beginRestore(restore));
  return noContent();
}

async function addRows(request: IRequest, env: Env): Promise<Response> {
  const { slot, generation } = await slotFor(request, env);
  const lines = new TextDecoder().decode(await readBytes(request, MAX_BODY));
  unwrap(await coordinatorOf(env, slot, generation).restoreRows(request.params.table ?? "", lines));
  return noContent();
}

/** The bucket is found after the body has come, so a slow request cannot write to a restore that has ended. */
async function addSmallFiles(request: IRequest, env: Env): Promise<Response> {
  const [files, bytes] = await readHeaded(request, packedFilesModel);
  const bucket = await bucketFor(request, env);
  if (files.reduce((sum, { size }) => sum + size, 0) !== bytes.length) {
    throw badField("body", "must be as long as its files together");
  }
  let end = 0;
  await Promise.all(
    files.map(({ key, size }) => {
      end += size;
      return bucket.put(key, bytes.subarray(end - size, end));
    }),
  );
  return noContent();
}

async function beginLargeFile(request: IRequest, env: Env): Promise<Response> {
  const { key } = await readBody(request, largeFileModel, LIMITS.smallBodyBytes);
  const { uploadId } = await (await bucketFor(request, env)).createMultipartUpload(key);
  return replyWithSecret({ uploadId });
}

async function addPart(request: IRequest, env: Env): Promise<Response> {
  const [{ key, uploadId, partNumber }, bytes] = await readHeaded(request, partOfFileModel);
  const upload = (await bucketFor(request, env)).resumeMultipartUpload(key, uploadId);
  return replyWithSecret(await upload.uploadPart(partNumber, bytes));
}

async function joinParts(request: IRequest, env: Env): Promise<Response> {
  const { key, uploadId, parts } = await readBody(request, joinedFileModel, LIMITS.bodyBytes);
  const bucket = await bucketFor(request, env);
  if (!(await bucket.head(key))) {
    await bucket.resumeMultipartUpload(key, uploadId).complete(parts);
  }
  return noContent();
}

async function finish(request: IRequest, env: Env): Promise<Response> {
  const { slot, generation, slug } = await slotFor(request, env, true);
  const { handover, ...outcome } = unwrap(await coordinatorOf(env, slot, generation).finishRestore());
  forgetSpace(slug);
  const url = spaceUrl(request, env, slug);
  const restored: Restored = { url, ...outcome, signInUrl: handover && `${url}/#handover=${handover}` };
  return replyWithSecret(restored);
}

async function cancel({ params: { id = "" } }: IRequest, env: Env): Promise<Response> {
  const found = await findRestore(env, id);
  if (found?.state === "restoring") {
    unwrap(await coordinatorOf(env, found.slot, found.generation).cancelRestore());
  }
  return noContent();
}

export const restoreRoutes = Router<IRequest, [Env]>()
  .put(RESTORE, begin)
  .post(`${RESTORE}/rows/:table`, addRows)
  .post(`${RESTORE}/files`, addSmallFiles)
  .post(`${RESTORE}/large-files`, beginLargeFile)
  .post(`${RESTORE}/large-files/parts`, addPart)
  .post(`${RESTORE}/large-files/join`, joinParts)
  .post(`${RESTORE}/finish`, finish)
  .delete(RESTORE, cancel);
