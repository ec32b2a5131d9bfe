import { type IRequest, Router } from "itty-router";
import { PHOTO_LENGTH, type PhotoName, photoModel } from "../../shared/assignments/photos.ts";
import { LIMITS } from "../../shared/limits.ts";
import { toBase64 } from "../../shared/text/base64.ts";
import { bearerTokenOf } from "../auth/sessions.ts";
import { readBody } from "../http/body.ts";
import { decodeSegment } from "../http/path.ts";
import { Problem } from "../http/problem.ts";
import { noContent, reply } from "../http/reply.ts";
import { ask, type SpaceAtEdge } from "../routes/edge.ts";
import { photoBytes, photoKey } from "./photo-files.ts";

const PATH = "/api/photos/:assignmentId/:personId/:id";

/** The photo that the path names, if the caller may read a hand-in that names it too. */
async function photoFor(request: IRequest, { coordinator }: SpaceAtEdge): Promise<PhotoName> {
  const part = (name: keyof PhotoName): string => decodeSegment(request.params[name] ?? "");
  const photo = { assignmentId: part("assignmentId"), personId: part("personId"), id: part("id") };
  await ask(coordinator, "requirePhoto", bearerTokenOf(request), photo);
  return photo;
}

async function putPhoto(request: IRequest, space: SpaceAtEdge): Promise<Response> {
  const photo = await photoFor(request, space);
  const { jpeg } = await readBody(request, photoModel, PHOTO_LENGTH + LIMITS.smallBodyBytes);
  const bytes = await photoBytes(photo, jpeg);
  await ask(space.coordinator, "chargeForPhoto", bearerTokenOf(request), bytes.length);
  await space.bucket.put(photoKey(photo), bytes);
  return noContent();
}

async function getPhoto(request: IRequest, space: SpaceAtEdge): Promise<Response> {
  const object = await space.bucket.get(photoKey(await photoFor(request, space)));
  if (!object) {
    throw new Problem(404, "photo-not-sent", "The pupil's device has not sent this photo yet");
  }
  const jpeg = toBase64(new Uint8Array(await object.arrayBuffer()));
  return reply(request, { jpeg }, { "Cache-Control": "no-store" });
}

export const assignmentsEdgeRoutes = Router<IRequest, [SpaceAtEdge]>()
  .put(PATH, putPhoto)
  .get(PATH, getPhoto);
