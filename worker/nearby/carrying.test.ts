/** The server's side, with the runtime's own Web Crypto. `simulation/nearby.test.ts` has the devices'. */
import { env } from "cloudflare:workers";
import { beforeAll, expect, it } from "vitest";
import { photoIdOf, photoPath } from "../../shared/assignments/photos.ts";
import { readCertificate } from "../../shared/nearby/certificate.ts";
import { answerModel, claimOfReceipt, writeEnvelope } from "../../shared/nearby/envelope.ts";
import { generateKeys, isSignedBy, unseal } from "../../shared/nearby/jose.ts";
import { bytesOf, readValue } from "../../shared/nearby/messages.ts";
import { toBase64 } from "../../shared/text/base64.ts";
import { type Caller, createSchool } from "../../testing/school.ts";
import worker from "../index.ts";

const fetch = (url, init) => worker.fetch(new Request(url, init), env);
const push = (collection, ...records) => ({ kind: "push", request: { push: [{ collection, records }] } });
const mark = (date) => ({ classId: "blue", personId: "amina", date, status: "late" });

async function deviceOf(caller: Caller) {
  const keys = await generateKeys({ extractable: false });
  const { certificate, space } = await caller.json("POST", "/api/certificates", { keys: keys.public });
  const claims = await readCertificate(space, certificate);
  return {
    claims,
    space,
    certificate,
    write: (errand, serial = claims.serial) => writeEnvelope(keys, space, serial, errand),
    async read(text) {
      expect(await isSignedBy(space, "receipt", bytesOf(text))).toBe(true);
      const opened = await unseal(keys, bytesOf(claimOfReceipt(text).answer ?? ""));
      return opened && readValue(answerModel, opened, 1e6);
    },
  };
}

const deliver = async (carrier, ...carry) => (await carrier.json("POST", "/api/sync", { carry })).receipts;

let head: Caller, grace: Caller, amina: Caller;
beforeAll(async () => {
  head = await createSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  await head.addUser("grace", "teacher");
  await head.addUser("amina", "student");
  await head.addClass("blue", "Blue", ["grace"], []);
  await head.put("enrollments", [{ id: "amina", classId: "blue", personId: "amina", role: "student" }]);
  [grace, amina] = await Promise.all(["grace", "amina"].map((id) => head.signIn(id)));
});

it("[N1] certifies a device's keys with its person's permissions, for this space alone", async () => {
  const { claims, certificate } = await deviceOf(grace);
  expect(claims).toMatchObject({ name: "grace", access: { personId: "grace", teaches: ["blue"] } });
  const elsewhere = await deviceOf(await createSchool(fetch, `http://${env.ROOT_DOMAIN}`));
  expect(await readCertificate(elsewhere.space, certificate)).toBeUndefined();

  const keys = { ...claims.keys, sealing: `B${"A".repeat(86)}` };
  const refused = await grace.call("POST", "/api/certificates", { body: { keys } });
  expect(await refused.json()).toMatchObject({ status: 400, field: "keys.sealing" });
});

it("[N4] judges a carried change by its author, whoever carries it, and answers the author alone", async () => {
  const [teacher, pupil] = [await deviceOf(grace), await deviceOf(amina)];
  const [accepted] = await deliver(amina, await teacher.write(push("attendance", mark("2026-01-05"))));
  const [refused] = await deliver(head, await pupil.write(push("attendance", mark("2026-01-06"))));

  expect((await teacher.read(accepted)).reply.verdicts).toEqual([{ status: "applied" }]);
  expect((await pupil.read(refused)).reply.verdicts).toMatchObject([{ code: "not-your-class" }]);
  expect(claimOfReceipt(refused).refused).toEqual([0]);
  expect(await pupil.read(accepted)).toBeUndefined();
  expect(await head.list("attendance")).toMatchObject([{ date: "2026-01-05", author: "grace" }]);
});

it("[S8] an envelope that is forged, altered or malformed is refused, and holds up nothing", async () => {
  const [teacher, pupil] = [await deviceOf(grace), await deviceOf(amina)];
  const errand = push("attendance", mark("2026-02-02"));
  const good = await teacher.write(push("attendance", mark("2026-02-03")));
  const receipts = await deliver(
    amina,
    await pupil.write(errand, teacher.claims.serial),
    (await teacher.write(errand)).slice(0, -8),
    "?",
    await teacher.write({ kind: "push", request: { push: "all" } }),
    good,
  );
  expect(receipts.map((text) => claimOfReceipt(text).refused)).toEqual([true, true, true, true, undefined]);
  expect((await teacher.read(receipts[3])).problem.detail).toMatch(/^request\.push/);
  expect(await head.list("attendance", { from: "2026-02-01" })).toMatchObject([{ date: "2026-02-03" }]);

  const tooMany = await amina.call("POST", "/api/sync", { body: { carry: Array(21).fill(good) } });
  expect(await tooMany.json()).toMatchObject({ status: 400, field: "carry" });
});

it("[N7] refuses a revoked device's envelope, and tells other devices of it once", async () => {
  const lost = await head.signIn("grace");
  const device = await deviceOf(lost);
  const envelope = await device.write(push("attendance", mark("2026-03-02")));
  await lost.json("POST", "/api/sign-out");

  const { receipts, notices } = await amina.json("POST", "/api/sync", { carry: [envelope], notices: 0 });
  expect((await device.read(receipts[0])).problem.code).toBe("not-signed-in");
  expect(notices.revoked).toEqual([device.claims.serial]);
  expect(await head.list("attendance", { from: "2026-03-01" })).toEqual([]);
  expect((await amina.json("POST", "/api/sync", { notices: notices.through })).notices).toBeUndefined();
});

it("stores a carried photo only if its author's hand-in names it", async () => {
  const bytes = Uint8Array.of(0xff, 0xd8, 0xff, 0xe0, 1, 2, 3);
  const photo = { assignmentId: "sums", id: await photoIdOf(bytes), jpeg: toBase64(bytes) };
  const days = { setDate: "2026-01-05", dueDate: "2026-01-09" };
  await grace.put("assignments", [
    { id: "sums", classId: "blue", title: "Sums", lessonIds: [], wholeClass: true, outOf: 5, ...days },
  ]);
  const pupil = await deviceOf(amina);
  const carryPhoto = async (changes = {}) => {
    const envelope = await pupil.write({ kind: "photo", ...photo, ...changes });
    return pupil.read((await grace.json("POST", "/api/carried-photos", { envelope })).receipt);
  };
  expect((await carryPhoto()).problem.code).toBe("no-record");

  const part = { assignmentId: "sums", personId: "amina" };
  const handIn = { ...part, classId: "blue", attempt: 1, text: "", photos: [photo.id] };
  await deliver(grace, await pupil.write(push("hand-ins", handIn)));
  expect((await carryPhoto({ jpeg: "/9j/AAAA" })).problem.detail).toMatch(/SHA-256/);
  expect(await carryPhoto()).toEqual({});
  expect(await grace.json("GET", photoPath({ ...part, id: photo.id }))).toEqual({ jpeg: photo.jpeg });
});
