import { env } from "cloudflare:workers";
import { createHash, generateKeyPairSync, randomBytes, sign } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";
import { expect, it } from "vitest";
import { asDescribed } from "../../testing/as-described.ts";
import { Caller, createSchool, PASSWORD } from "../../testing/school.ts";
import worker from "../index.ts";

const fetch = asDescribed((url, init) => worker.fetch(new Request(url, init), env));
const sha256 = (data) => createHash("sha256").update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString("base64url");

/** An authenticator that, unlike a browser's, signs for whichever origin it is told to. */
function newAuthenticator() {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const { x, y } = publicKey.export({ format: "jwk" });
  const point = (part) => new Uint8Array(Buffer.from(part, "base64url"));
  const key = isoCBOR.encode(
    new Map([
      [1, 2],
      [3, -7],
      [-1, 1],
      [-2, point(x)],
      [-3, point(y)],
    ]),
  );
  const id = randomBytes(16);
  const answer = (response) => ({ id: text(id), rawId: text(id), type: "public-key", response });
  const header = (host, flags) => Buffer.concat([sha256(host), Buffer.of(flags, 0, 0, 0, 0)]);
  return {
    create({ challenge, rp }, origin) {
      const authData = new Uint8Array(
        Buffer.concat([header(rp.id, 0x45), Buffer.alloc(16), Buffer.of(0, 16), id, key]),
      );
      const attestationObject = text(
        isoCBOR.encode(
          new Map([
            ["fmt", "none"],
            ["attStmt", new Map()],
            ["authData", authData],
          ]),
        ),
      );
      const clientDataJSON = text(JSON.stringify({ type: "webauthn.create", challenge, origin }));
      return { challenge, answer: answer({ attestationObject, clientDataJSON }) };
    },
    get({ challenge, rpId }, origin) {
      const client = JSON.stringify({ type: "webauthn.get", challenge, origin });
      const data = header(rpId, 0x05);
      const signature = text(sign("sha256", Buffer.concat([data, sha256(client)]), privateKey));
      return {
        challenge,
        answer: answer({ authenticatorData: text(data), clientDataJSON: text(client), signature }),
      };
    },
  };
}

it("[C4] takes a passkey's answer once, from the space's own origin only, until a reset", async () => {
  const head = await createSchool(fetch, `http://${env.ROOT_DOMAIN}`);
  const { origin } = head;
  const lessons = origin.replace(".", "--lessons.");
  await head.addUser("grace", "teacher");
  const grace = await head.signIn("grace");
  const stranger = new Caller(fetch, origin);
  const authenticator = newAuthenticator();
  const offer = () => stranger.json("POST", "/api/sign-in/passkey/options");
  const signIn = (body) => stranger.json("POST", "/api/sign-in/passkey", body);

  const options = await grace.json("POST", "/api/passkeys/options");
  expect(options.rp.id).toBe(new URL(origin).hostname);
  await expect(grace.json("POST", "/api/passkeys", authenticator.create(options, lessons))).rejects.toThrow(
    "401",
  );
  await expect(head.json("POST", "/api/passkeys", authenticator.create(options, origin))).rejects.toThrow(
    "401",
  );
  await grace.json("POST", "/api/passkeys", authenticator.create(options, origin));

  const good = authenticator.get(await offer(), origin);
  expect((await signIn(good)).personId).toBe("grace");
  for (const bad of [
    good,
    authenticator.get(await offer(), lessons),
    authenticator.get({ ...(await offer()), rpId: env.ROOT_DOMAIN }, origin),
    authenticator.get({ ...(await offer()), challenge: "home-made" }, origin),
    { ...good, answer: { id: good.answer.id } },
  ]) {
    await expect(signIn(bad)).rejects.toThrow("wrong-passkey");
  }

  await head.json("PUT", "/api/people/grace/password", { password: PASSWORD });
  await expect(signIn(authenticator.get(await offer(), origin))).rejects.toThrow("wrong-passkey");
});
