/** Looking for someone by what a relative knows. What was never recorded rules nobody out. */

import type { Victim } from "./fold";
import { fullName } from "./listing";
import { soundsLike, wordsOf } from "./names";

export interface Enquiry {
  name: string;
  sex: "female" | "male" | null;
  youngest: number | null;
  oldest: number | null;
  marks: string;
  withPhoto: boolean;
}

type Fit = "yes" | "open" | "no";

/** `fitting` match all that was asked. `possible` contradict none of it, the closest first. */
export function enquire(victims: readonly Victim[], enquiry: Enquiry) {
  const fitting: Victim[] = [];
  const possible: { victim: Victim; score: number }[] = [];
  const [name, marks] = [wordsOf(enquiry.name), wordsOf(enquiry.marks)];
  for (const victim of victims) {
    if (enquiry.withPhoto && victim.images.length === 0) continue;
    const byMarks = marksFit(victim, marks);
    const telling = [nameFit(victim, name, byMarks), byMarks];
    const fits = [...telling, sexFit(victim, enquiry), ageFit(victim, enquiry)];
    if (fits.includes("no")) continue;
    if (!fits.includes("open")) fitting.push(victim);
    // A name or a tattoo says more than sex and age together, so each counts thrice.
    else possible.push({ victim, score: yeses(fits) + 2 * yeses(telling) });
  }
  return { fitting, possible: possible.sort((a, b) => b.score - a.score).map((p) => p.victim) };
}

const yeses = (fits: (Fit | null)[]) => fits.filter((fit) => fit === "yes").length;

function found(asked: string[], text: string): number {
  const known = wordsOf(text);
  return asked.filter((word) => known.some((other) => soundsLike(word, other))).length;
}

function nameFit(victim: Victim, asked: string[], byMarks: Fit | null): Fit | null {
  if (asked.length === 0) return null;
  const count = found(asked, fullName(victim));
  if (count === asked.length) return "yes";
  // Where one part of a name is missing, a single word may be that part.
  const missingParts = [victim.name, victim.surname].filter((part) => !part).length;
  if (count > 0 || missingParts === 2 || missingParts >= asked.length) return "open";
  // The name may be from someone else's handbag.
  return byMarks === "yes" && !victim.identity_confirmed ? "open" : "no";
}

/** Nobody at a scene lists every mark, so their absence rules nobody out. */
function marksFit(victim: Victim, asked: string[]): Fit | null {
  if (asked.length === 0) return null;
  const telling = asked.filter((word) => word.length > 3);
  const words = telling.length > 0 ? telling : asked;
  return found(words, victim.marks ?? "") * 2 > words.length ? "yes" : "open";
}

function sexFit({ sex }: Victim, enquiry: Enquiry): Fit | null {
  if (enquiry.sex === null) return null;
  if (sex !== "female" && sex !== "male") return "open";
  return sex === enquiry.sex ? "yes" : "no";
}

function ageFit({ age }: Victim, { youngest, oldest }: Enquiry): Fit | null {
  if (youngest === null && oldest === null) return null;
  if (age === null) return "open";
  const ends = [youngest ?? 0, oldest ?? Infinity];
  const off = Math.max(Math.min(...ends) - age, age - Math.max(...ends));
  // An age at a scene is mostly a guess.
  return off <= 0 ? "yes" : off <= Math.max(2, age / 5) ? "open" : "no";
}
