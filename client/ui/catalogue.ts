type Texts = Record<string, string>;

/** Gathers every feature's own `errors` under `errors.byCode`, where a failure's code is looked up. */
export function catalogueOf<Parts extends { errors: { byCode: Texts } }>(
  parts: Parts,
): Parts & { errors: { byCode: Texts } } {
  const ofFeatures = Object.values(parts).map((part) => (part as { errors?: Texts }).errors);
  const byCode: Texts = Object.assign({}, parts.errors.byCode, ...ofFeatures);
  return { ...parts, errors: { ...parts.errors, byCode } };
}
