/** Between the details form and the events that it comes to. */

import type { DataOf, Statement } from "../domain/events";
import type { Victim } from "../domain/fold";
import type { Draft } from "../ui/fields";

export const OLDEST = 130;
const NAMES = ["name", "surname"] as const;
const TEXTS = [...NAMES, "address", "marks", "allergies", "mechanism"] as const;

export const fieldsOf = (victim?: Victim) => ({
  name: victim?.name ?? "",
  surname: victim?.surname ?? "",
  sex: victim?.sex ?? null,
  age: String(victim?.age ?? ""),
  source: victim?.identity_source ?? ("" as const),
  confirmed: victim?.identity_confirmed ?? false,
  address: victim?.address ?? "",
  marks: victim?.marks ?? "",
  allergies: victim?.allergies ?? "",
  contamination: victim?.contamination ?? ("" as const),
  mechanism: victim?.mechanism ?? "",
  note: "",
});

export type Fields = ReturnType<typeof fieldsOf>;
type Edits = Partial<Fields>;

export const only = (fields: Edits, wanted: (field: keyof Fields) => boolean): Edits =>
  Object.fromEntries(Object.entries(fields).filter(([field]) => wanted(field as keyof Fields)));

/** The values that were recorded since their fields were edited, and that saving would replace. */
export const newerThan = ({ edits, over }: Draft<Fields>, present: Fields): Edits =>
  only(present, (field) => field in edits && ![over[field], edits[field]].includes(present[field]));

/** The edits that can be recorded with nobody looking. */
export function beyondDoubt(draft: Draft<Fields>, present: Fields): Edits {
  const doubted = new Set(Object.keys(newerThan(draft, present)));
  const age = Number(draft.edits.age ?? 0);
  if (!(age >= 0 && age <= OLDEST)) doubted.add("age");
  if (NAMES.some((field) => doubted.has(field))) doubted.add("confirmed");
  return only(draft.edits, (field) => !doubted.has(field));
}

export function describing(edits: Edits): DataOf["described"] {
  const data: DataOf["described"] = {};
  for (const field of TEXTS) if (field in edits) data[field] = edits[field]?.trim() || null;
  if (edits.sex !== undefined) data.sex = edits.sex;
  if (edits.age !== undefined) data.age = edits.age ? Number(edits.age) : null;
  if (edits.source !== undefined) data.identity_source = edits.source || null;
  if (edits.contamination !== undefined) data.contamination = edits.contamination || null;
  if (edits.confirmed !== undefined) data.identity_confirmed = edits.confirmed;
  return data;
}

/** Without what was typed and deleted again. A name that is being confirmed stays. */
export function changing(edits: Edits, present: Fields): Edits {
  const confirming = edits.confirmed ? ["confirmed", ...NAMES] : [];
  return only(edits, (field) => edits[field] !== present[field] || confirming.includes(field));
}

/** Only what was touched is sent, so that another tablet's edit of another field survives. */
export function statementsOf(edits: Edits): Statement[] {
  const data = describing(edits);
  const text = edits.note?.trim();
  const statements: Statement[] = [];
  if (Object.keys(data).length > 0) statements.push({ kind: "described", data });
  if (text) statements.push({ kind: "noted", data: { text } });
  return statements;
}
