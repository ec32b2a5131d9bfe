import { ECDH, ECDSA, generateKeys, type Keys } from "../../shared/nearby/jose.ts";
import { fromBase64, toBase64Url } from "../../shared/text/base64.ts";
import type { Term } from "../space/term.ts";
import { spaceSecretsTable } from "./schema.ts";

const keysByTerm = new WeakMap<Term, Keys>();

async function exported(key: Keys["signing"]): Promise<string> {
  return toBase64Url(new Uint8Array((await crypto.subtle.exportKey("pkcs8", key)) as ArrayBuffer));
}

async function readOrMake(term: Term): Promise<Keys> {
  const { orm } = term.database;
  const row = await orm.select().from(spaceSecretsTable).get();
  if (row) {
    return {
      signing: await crypto.subtle.importKey("pkcs8", fromBase64(row.signing), ECDSA, false, ["sign"]),
      sealing: await crypto.subtle.importKey("pkcs8", fromBase64(row.sealing), ECDH, false, ["deriveBits"]),
      public: row.publicKeys,
    };
  }
  const keys = await generateKeys({ extractable: true });
  const secrets = { signing: await exported(keys.signing), sealing: await exported(keys.sealing) };
  await term.write([orm.insert(spaceSecretsTable).values({ id: 1, ...secrets, publicKeys: keys.public })]);
  return keys;
}

/** They are made on first use, and live in the space's database, so a backup takes them along. */
export async function spaceKeys(term: Term): Promise<Keys> {
  return (
    keysByTerm.get(term) ??
    term.exclusively(async () => {
      const keys = keysByTerm.get(term) ?? (await readOrMake(term));
      keysByTerm.set(term, keys);
      return keys;
    })
  );
}
