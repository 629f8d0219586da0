import { useSignal } from "@preact/signals";
import type { DataOf, Statement } from "../domain/events";
import { t } from "../i18n";
import { contaminationWords, sourceWords } from "../ui/careWords";
import { Checkbox, Choice, Form, Select, TextArea, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { sexWords } from "../ui/words";
import { enter } from "./JustSaved";
import type { Subject } from "./subject";

const TEXTS = ["name", "surname", "marks", "allergies", "mechanism"] as const;

export function Details({ scene, tag }: Subject) {
  const victim = scene.replica.victim(tag);
  const saved = useSignal(false);
  const { values, edits, bind, clear } = useFields(
    {
      name: victim?.name ?? "",
      surname: victim?.surname ?? "",
      sex: victim?.sex ?? null,
      age: String(victim?.age ?? ""),
      source: victim?.identity_source ?? ("" as const),
      confirmed: victim?.identity_confirmed ?? false,
      marks: victim?.marks ?? "",
      allergies: victim?.allergies ?? "",
      contamination: victim?.contamination ?? ("" as const),
      mechanism: victim?.mechanism ?? "",
      note: "",
    },
    `${scene.id}:${tag}:details`,
  );
  const edited = Object.keys(edits).length > 0;
  const renamed = edits.name !== undefined || edits.surname !== undefined;

  async function save(): Promise<void> {
    // Only what was touched is sent, so that another tablet's edit of another field survives.
    const data: DataOf["described"] = {};
    for (const field of TEXTS) if (field in edits) data[field] = values[field].trim() || null;
    if (edits.sex !== undefined) data.sex = edits.sex;
    if (edits.age !== undefined) data.age = edits.age ? Number(edits.age) : null;
    if (edits.source !== undefined) data.identity_source = edits.source || null;
    if (edits.contamination !== undefined) data.contamination = edits.contamination || null;
    if (edits.confirmed !== undefined) data.identity_confirmed = edits.confirmed;
    // It is the name in sight that is confirmed, not one that another tablet wrote meanwhile.
    for (const field of ["name", "surname"] as const) {
      if (edits.confirmed && values[field].trim()) data[field] = values[field].trim();
    }
    const statements: Statement[] = [];
    if (Object.keys(data).length > 0) statements.push({ kind: "described", data });
    if (values.note.trim()) statements.push({ kind: "noted", data: { text: values.note.trim() } });
    if (statements.length > 0) await enter({ scene, tag }, statements);
    clear();
    saved.value = true;
  }

  return (
    <section class="card stack details" aria-label={t("Details")}>
      <Form
        submit={saved.value && !edited ? t("Saved") : t("Save")}
        disabled={!edited}
        onSubmit={save}
      >
        <Choice label={t("Sex")} options={sexWords()} {...bind("sex")} />
        <TextField
          label={t("Age in years")}
          type="number"
          inputMode="decimal"
          min={0}
          max={130}
          step="any"
          {...bind("age")}
        />
        <div class="pair">
          <TextField label={t("Given name")} maxLength={200} {...bind("name")} />
          <TextField label={t("Surname")} maxLength={200} {...bind("surname")} />
        </div>
        {(values.name || values.surname) && (
          <>
            <Select
              label={t("Source of the name")}
              options={{ "": t("Not recorded"), ...sourceWords() }}
              {...bind("source")}
            />
            <Checkbox
              label={t("The identity is confirmed")}
              {...bind("confirmed")}
              value={edits.confirmed ?? (values.confirmed && !renamed)}
            />
          </>
        )}
        <TextArea
          label={t("Distinguishing marks")}
          hint={t("What a relative would know: tattoos, scars, clothes.")}
          maxLength={1000}
          {...bind("marks")}
        />
        <TextField label={t("Allergies")} maxLength={200} {...bind("allergies")} />
        <Select
          label={t("Contamination")}
          options={{ "": t("Not recorded"), ...contaminationWords() }}
          {...bind("contamination")}
        />
        <TextField label={t("Mechanism of injury")} maxLength={200} {...bind("mechanism")} />
        <TextArea label={t("Add a note")} {...bind("note")} />
      </Form>
    </section>
  );
}
