import { type IRequest, Router } from "itty-router";
import * as z from "zod/mini";
import { LIMITS } from "../../shared/limits.ts";
import { photoKey } from "../assignments/photo-files.ts";
import { bearerTokenOf } from "../auth/sessions.ts";
import { readBody } from "../http/body.ts";
import { reply } from "../http/reply.ts";
import { ask, type SpaceAtEdge } from "../routes/edge.ts";

export const carriedPhotoModel = z.object({ envelope: z.string() });

/** Beside sync and not in it, because only the edge has the bucket. */
async function deliverPhoto(request: IRequest, { coordinator, bucket }: SpaceAtEdge): Promise<Response> {
  await ask(coordinator, "requireCarrier", bearerTokenOf(request));
  const { envelope } = await readBody(request, carriedPhotoModel, LIMITS.bodyBytes);
  const { receipt, photo } = await ask(coordinator, "openCarriedPhoto", envelope);
  if (photo) {
    await bucket.put(photoKey(photo.name), photo.bytes);
  }
  return reply(request, { receipt });
}

export const nearbyEdgeRoutes = Router<IRequest, [SpaceAtEdge]>().post("/api/carried-photos", deliverPhoto);
