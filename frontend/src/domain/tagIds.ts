/** Tag IDs. triage/tag_ids.py has the same stored form and check character. */

const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
/** Without I, L, O and U, which are misread when written on skin. */
const LEGIBLE = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const UNTAGGED = /^NT-\w{5}-\w{5}$/;
/** Before the ID in a wearable's QR code. A keyboard scanner under Caps Lock inverts the case. */
const WEARABLE = /^\s*LRYT:/i;

export const isWearableCode = (code: string): boolean => WEARABLE.test(code);
export const wearableCode = (tag: string): string => `LRYT:${tag}`;
export const withoutWearablePrefix = (code: string): string => code.replace(WEARABLE, "");

/** The stored form of a scanned or typed ID, or null if it cannot be one. */
export function normalise(text: string): string | null {
  const tag = withoutWearablePrefix(text).replace(/\s/g, "");
  return /^[A-Za-z0-9-]{1,64}$/.test(tag) ? tag.toUpperCase() : null;
}

export function checkCharacter(tag: string): string {
  let carry = 36;
  for (const character of tag.replaceAll("-", "")) {
    carry = (((carry + ALPHABET.indexOf(character)) % 36 || 36) * 2) % 37;
  }
  return ALPHABET.charAt((37 - carry) % 36);
}

export type Typed = { tag: string; check: "none" | "right" | "wrong" };

/** What someone typed, which for our printed tags may end in the check character. */
export function readTyped(text: string): Typed | null {
  const typed = normalise(text);
  if (typed === null) return null;
  const [, tag, check] = /^([A-Z]{5}\d{6})(\w)$/.exec(typed) ?? [];
  if (!tag) return { tag: typed, check: "none" };
  return check === checkCharacter(tag) ? { tag, check: "right" } : { tag: typed, check: "wrong" };
}

/** An ID for a victim with no tag. Of ten random bytes it keeps fifty bits. */
export function untaggedId(random: Uint8Array): string {
  const characters = Array.from(random, (byte) => LEGIBLE.charAt(byte % 32)).join("");
  return `NT-${characters.slice(0, 5)}-${characters.slice(5, 10)}`;
}

export const isUntagged = (tag: string): boolean => UNTAGGED.test(tag);
