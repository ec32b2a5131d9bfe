/** Envelopes and files wait for weeks, so what version 1 wrote must stay readable. The key in the recording opens nothing else. */
import { expect, it } from "vitest";
import { envelopeModel, errandModel } from "../shared/nearby/envelope.ts";
import { ECDH, isSignedBy, unseal } from "../shared/nearby/jose.ts";
import { letterModel } from "../shared/nearby/letter.ts";
import { bytesOf, claimOf } from "../shared/nearby/messages.ts";
import recorded from "./fixtures/nearby-1.json";

const MARK = { classId: "red", personId: "pendo", status: "late" };

async function opened(purpose, model) {
  const sealing = await crypto.subtle.importKey("pkcs8", bytesOf(recorded.sealingKey), ECDH, false, [
    "deriveBits",
  ]);
  const signed = await unseal({ sealing }, bytesOf(recorded[purpose]));
  expect(await isSignedBy(recorded.publicKeys, purpose, signed)).toBe(true);
  return claimOf(model, signed, 1e6);
}

it("[S12] opens an envelope of version 1", async () => {
  const { errand } = await opened("envelope", envelopeModel);
  expect(errandModel.parse(errand).request.push).toMatchObject([
    { collection: "attendance", records: [MARK] },
  ]);
});

it("[S12] reads a letter of version 1", async () => {
  const { parts } = await opened("letter", letterModel);
  expect(parts).toMatchObject([{ from: "amina", to: "pendo", carry: [{ changes: [{ record: MARK }] }] }]);
});
