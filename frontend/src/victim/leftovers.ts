/** Drafts that can no longer be saved as what they are. A note keeps them, and claims nothing. */

import { signal } from "@preact/signals";
import type { Incident } from "../api/types";
import type { Treatment } from "../domain/care";
import { t } from "../i18n";
import { recordNote } from "../sync/record";
import { serverNow } from "../sync/serverClock";
import { isAmong } from "../sync/session";
import { draftNamed, draftNames } from "../ui/fields";
import { dateAndTime } from "../ui/time";
import { vitalWords } from "../ui/words";
import { drugText } from "./DrugForm";
import { describing, type Fields } from "./detailFields";
import { describedLines, listed, treatmentText } from "./Said";
import type { Subject } from "./subject";

/** Saving dates a reading or a treatment to the present, which an older draft is not. */
export const FRESH_MS = 5 * 60_000;
const LONGEST_NOTE = 4000;

type Care = Parameters<typeof drugText>[0] & {
  asking?: Treatment["measure"] | null;
  minutes?: string;
};

/** By the parts of the record, as in its addresses. */
const IN_WORDS = {
  vitals: (typed: object) =>
    listed(vitalWords(), Object.fromEntries(Object.entries(typed).filter(([, text]) => text))),
  care: ({ asking: measure, minutes, ...drug }: Care) =>
    measure && treatmentText({ measure, detail: drugText(drug), minutes_ago: Number(minutes) }),
  details: (typed: Partial<Fields>) =>
    [...describedLines(describing(typed)), typed.note?.trim()].filter(Boolean).join(" · "),
};

export type Part = keyof typeof IN_WORDS;

export const draftName = ({ scene, tag }: Subject, part: Part): string =>
  `${scene.id}:${tag}:${part}`;

/** The names of the drafts that are on their way to the disk. */
export const beingSaved = signal<string[]>([]);

export function leftover(name: string) {
  const [incident = "", tag = "", part = ""] = name.split(":");
  const draft = draftNamed<object>(name).value;
  if (!draft || !Object.hasOwn(IN_WORDS, part)) return null;
  const text = IN_WORDS[part as Part](draft.edits);
  return text ? { name, incident, tag, part, text, at: draft.at } : null;
}

export const leftovers = () =>
  draftNames()
    .filter((name) => !beingSaved.value.includes(name))
    .flatMap((name) => leftover(name) ?? [])
    .sort((a, b) => a.at - b.at);

export async function keepAsNote(name: string): Promise<void> {
  // Every open tab hears of a closing, and only one may write the note.
  await navigator.locks.request("larrey-drafts", async () => {
    const left = leftover(name);
    if (!left) return;
    const note = t("Typed on {time} and not saved: {text}", {
      time: dateAndTime(left.at),
      text: left.text,
    });
    await recordNote(left.incident, left.tag, [...note].slice(0, LONGEST_NOTE).join(""));
    draftNamed(name).value = undefined;
  });
}

/** Before a closed incident is cleared. False: an officer, who may go on writing, is typing. */
export async function rescueDrafts({ id, closed_at, anonymised_at }: Incident): Promise<boolean> {
  if (!closed_at || anonymised_at || !isAmong("RESPONDERS")) return true;
  const left = leftovers().filter(({ incident }) => incident === id);
  const since = Math.max(Date.parse(closed_at), serverNow() - FRESH_MS);
  if (isAmong("OFFICERS") && left.some(({ at }) => at > since)) return false;
  for (const { name } of left) await keepAsNote(name);
  return true;
}
