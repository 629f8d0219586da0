import { useSignal } from "@preact/signals";
import { LocateFixed } from "lucide-preact";
import type { DataOf, Statement } from "../domain/events";
import { t } from "../i18n";
import { record } from "../sync/record";
import { Button } from "../ui/Button";
import { Choice, Form, TextArea, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { coordinates, findPosition } from "../ui/position";
import { sexWords } from "../ui/words";
import type { Subject } from "./subject";

export function Details({ scene, tag }: Subject) {
  const victim = scene.replica.victim(tag);
  const saved = useSignal(false);
  const { values, edits, bind, clear } = useFields(
    {
      name: victim?.name ?? "",
      surname: victim?.surname ?? "",
      sex: victim?.sex ?? null,
      age: String(victim?.age ?? ""),
      note: "",
    },
    `${scene.id}:${tag}:details`,
  );
  const edited = Object.keys(edits).length > 0;

  async function save(): Promise<void> {
    // Only what was touched is sent, so that another tablet's edit of another field survives.
    const data: DataOf["described"] = {};
    if (edits.name !== undefined) data.name = edits.name.trim() || null;
    if (edits.surname !== undefined) data.surname = edits.surname.trim() || null;
    if (edits.sex !== undefined) data.sex = edits.sex;
    if (edits.age !== undefined) data.age = edits.age ? Number(edits.age) : null;
    const statements: Statement[] = [];
    if (Object.keys(data).length > 0) statements.push({ kind: "described", data });
    if (values.note.trim()) statements.push({ kind: "noted", data: { text: values.note.trim() } });
    await record(scene, tag, statements);
    clear();
    saved.value = true;
  }

  async function locate(): Promise<void> {
    await record(scene, tag, [{ kind: "moved", data: await findPosition() }]);
  }

  const { lat = null, lon = null } = victim ?? {};
  return (
    <section class="card stack" aria-label={t("Details")}>
      <Form
        submit={saved.value && !edited ? t("Saved") : t("Save")}
        disabled={!edited}
        onSubmit={save}
      >
        <Choice label={t("Sex")} options={sexWords()} {...bind("sex")} />
        <div class="pair">
          <TextField label={t("Given name")} maxLength={200} {...bind("name")} />
          <TextField label={t("Surname")} maxLength={200} {...bind("surname")} />
        </div>
        <TextField
          label={t("Age in years")}
          type="number"
          inputMode="decimal"
          min={0}
          max={130}
          step="any"
          {...bind("age")}
        />
        <TextArea label={t("Add a note")} {...bind("note")} />
      </Form>
      <div class="row">
        <p class="grow muted">
          {lat === null || lon === null ? t("No position") : coordinates({ lat, lon })}
        </p>
        <Button icon={LocateFixed} onPress={locate}>
          {t("Use my position")}
        </Button>
      </div>
    </section>
  );
}
