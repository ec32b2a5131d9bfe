import { generateKeys } from "../../../shared/nearby/jose.ts";
import { readShelf, updateShelf } from "../host/shelf.ts";
import type { Keyring } from "./identity.ts";

/** IndexedDB can hold a key that no script can read. Only the leading tab's worker asks, so there is no race. */
export function browserKeyring(): Keyring {
  let kept: ReturnType<Keyring> | undefined;
  const readOrMake: Keyring = async () => {
    const stored = await readShelf("keys");
    const keys = stored ?? (await generateKeys({ extractable: false }));
    if (!stored) {
      await updateShelf("keys", () => keys);
    }
    return keys;
  };
  return () => {
    kept ??= readOrMake().catch((error: unknown) => {
      kept = undefined;
      throw error;
    });
    return kept;
  };
}
