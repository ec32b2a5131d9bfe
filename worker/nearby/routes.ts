import { type IRequest, Router } from "itty-router";
import * as z from "zod/mini";
import type { PhotoName } from "../../shared/assignments/photos.ts";
import { LIMITS } from "../../shared/limits.ts";
import { publicKeysModel } from "../../shared/nearby/certificate.ts";
import { admitPhoto } from "../assignments/procedures.ts";
import { authenticate } from "../auth/sessions.ts";
import { readBody } from "../http/body.ts";
import { badField } from "../http/problem.ts";
import { reply } from "../http/reply.ts";
import { type RouteContext, signedIn } from "../space/handler.ts";
import type { Term } from "../space/term.ts";
import { certify } from "./certify.ts";
import { openEnvelope, runErrand, writeReceipt } from "./envelopes.ts";

export const certifyModel = z.object({ keys: publicKeysModel, notices: z.optional(z.int().check(z.gte(0))) });

export const nearbyRoutes = Router<IRequest, [RouteContext]>().post(
  "/api/certificates",
  signedIn(async (request, { term }, { session }) => {
    const body = await readBody(request, certifyModel, LIMITS.smallBodyBytes);
    return reply(request, await certify(term, session.tokenHash, body));
  }),
);

interface CarriedPhoto {
  /** To be handed out only once the photo is stored. */
  receipt: string;
  /** Absent if it was refused. */
  photo?: { name: PhotoName; bytes: Uint8Array };
}

export const nearbyProcedures = {
  async requireCarrier(term: Term, token: string | undefined): Promise<void> {
    await authenticate(term, token);
  },

  async openCarriedPhoto(term: Term, envelope: string): Promise<CarriedPhoto> {
    const opened = await openEnvelope(term, envelope);
    let photo: CarriedPhoto["photo"];
    const answered = opened && {
      author: opened.author,
      answer: await runErrand(term, opened, async (errand, { access }) => {
        if (errand.kind !== "photo") {
          throw badField("kind", "only a photo goes to /api/carried-photos");
        }
        const name = { assignmentId: errand.assignmentId, personId: access.personId, id: errand.id };
        photo = { name, bytes: await admitPhoto(term, access, name, errand.jpeg) };
        return {};
      }),
    };
    return { receipt: await writeReceipt(term, envelope, answered), photo };
  },
};
