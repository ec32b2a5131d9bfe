import * as z from "zod/mini";
import { certifiedModel, publicKeysModel } from "../../../shared/nearby/certificate.ts";
import { syncRequestModel } from "../../../shared/sync/protocol.ts";
import type { Area } from "../route.ts";

export const nearby: Area = {
  tag: "Nearby",
  page: "nearby-protocol.md",
  routes: {
    "POST /api/certificates": {
      summary: "Have a device's public keys certified",
      notes: "The keys are uncompressed points, in base64url.",
      by: "members",
      body: z.object({ keys: publicKeysModel, notices: syncRequestModel.shape.notices }),
      replies: { 200: certifiedModel },
    },
    "POST /api/carried-photos": {
      summary: "Deliver an envelope that holds somebody else's photo",
      notes: "A refusal is in the receipt.",
      by: "members",
      body: z.object({ envelope: z.string() }),
      replies: { 200: z.object({ receipt: z.string() }) },
    },
  },
};
