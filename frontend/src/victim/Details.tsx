import "./details.css";
import { Trash2 } from "lucide-preact";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { contaminationWords, sourceWords } from "../ui/careWords";
import { Checkbox, Choice, Form, Select, TextArea, TextField } from "../ui/Form";
import { sexWords } from "../ui/words";
import { describing, OLDEST, only } from "./detailFields";
import { describedLines } from "./Said";
import type { Subject } from "./subject";
import { useDetails } from "./useDetails";

export function Details(subject: Subject) {
  const { values, edits, newer, isSaved, bind, edit, clear, save } = useDetails(subject);
  const edited = Object.keys(edits).length > 0;
  const renamed = edits.name !== undefined || edits.surname !== undefined;
  // It is the name in sight that is confirmed, not one that another tablet wrote meanwhile.
  const names = only(
    values,
    (field) => (field === "name" || field === "surname") && !!values[field],
  );
  const replaced = describedLines(describing(newer)).join(" · ");
  const unsaved = (
    <>
      {replaced && (
        <p class="replaced" role="alert">
          {t("Saving replaces a newer entry: {values}", { values: replaced })}
        </p>
      )}
      <Button look="quiet" icon={Trash2} label={t("Discard")} onPress={clear} />
      <strong class="attention">{t("Not saved")}</strong>
    </>
  );
  return (
    <section class="card stack details" aria-label={t("Details")}>
      <Form
        submit={isSaved ? t("Saved") : t("Save")}
        disabled={!edited}
        beside={edited && unsaved}
        onSubmit={save}
      >
        <Choice label={t("Sex")} options={sexWords()} {...bind("sex")} />
        <TextField
          label={t("Age in years")}
          type="number"
          inputMode="decimal"
          min={0}
          max={OLDEST}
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
              onValue={(confirmed) => edit({ confirmed, ...names })}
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
        <TextField label={t("Home address")} maxLength={200} {...bind("address")} />
        <TextArea label={t("Add a note")} {...bind("note")} />
      </Form>
    </section>
  );
}
