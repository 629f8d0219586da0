/** Matching a name however it is accented, transliterated or spelt. */

const table = (pairs: string) =>
  new Map(pairs.split(" ").map((pair) => [pair.charAt(0), pair.slice(1)]));

/** Letters that taking the accents off does not turn into Latin ones. */
const LETTERS = table(
  "łl øo ßss đd ðd ıi æae œoe þth " +
    "αa βv γg δd εe ζz ηi θth ιi κk λl μm νn ξx οo πp ρr σs ςs τt υy φf χch ψps ωo " +
    "аa бb вv гg ґg дd еe єe жzh зz иi іi кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щsh " +
    "ъ ыy ь эe юyu яya",
);

/** In lower case and Latin letters, without accents. Other scripts stay as they are. */
export function plain(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replaceAll("ου", "ou")
    .replace(/[^ -~]/g, (letter) => LETTERS.get(letter) ?? letter);
}

export const wordsOf = (text: string): string[] =>
  plain(text)
    .replace(/['’]/g, "")
    .match(/[\p{L}\p{N}]+/gu) ?? [];

/** Spellings of one sound, in the order in which they are replaced. */
const SOUNDS: [RegExp, string][] = [
  [/ph/g, "f"],
  [/sch|sh|sz|cz|tz|ts|z/g, "s"],
  [/ck|ch|kh|c|q/g, "k"],
  [/x/g, "ks"],
  [/dt/g, "t"],
  [/w/g, "v"],
  [/[yj]/g, "i"],
  [/([aou])e/g, "$1"],
  [/ou/g, "u"],
  [/ai/g, "ei"],
  [/(?!^)h/g, ""],
  [/(.)\1+/g, "$1"],
];

const sound = (word: string) => SOUNDS.reduce((w, [from, to]) => w.replace(from, to), word);
const consonants = (word: string) => word.replace(/[aeiou]/g, "");

/** Whether `known` could be what someone meant by `asked`. Both come from `wordsOf`. */
export function soundsLike(asked: string, known: string): boolean {
  if (known.startsWith(asked)) return true;
  const [a, b] = [sound(asked), sound(known)];
  const shorter = Math.min(a.length, b.length);
  const onlyVowelsDiffer = consonants(a).length >= 3 && consonants(a) === consonants(b);
  const slips = shorter >= 8 || onlyVowelsDiffer ? 2 : shorter >= 4 ? 1 : 0;
  return Math.abs(a.length - b.length) <= slips && editDistance(a, b) <= slips;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 0; row < a.length; row++) {
    let [left, corner] = [row + 1, row];
    above = above.map((up, column) => {
      if (column > 0) left = Math.min(up + 1, left + 1, corner + Number(a[row] !== b[column - 1]));
      corner = up;
      return left;
    });
  }
  return above.at(-1) ?? 0;
}
