import { t } from "../i18n";
import { TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { categoryWords } from "../ui/words";
import { BEDS, type Bed, type Hospital } from "./planning";

const perBed = <T,>(value: (bed: Bed) => T) =>
  Object.fromEntries(BEDS.map((bed) => [bed, value(bed)])) as Record<Bed, T>;

/** The fields for a hospital's free places, and what they say. */
export function useCapacity(hospital?: Hospital) {
  const { values, edits, bind } = useFields(
    perBed((bed) => String(Math.max(hospital?.capacity[bed] ?? 0, 0))),
  );
  return {
    capacity: perBed((bed) => Number(values[bed])),
    isEdited: Object.keys(edits).length > 0,
    fields: (
      <fieldset class="field">
        <legend>{t("Free places")}</legend>
        <div class="triple">
          {BEDS.map((bed) => (
            <TextField
              key={bed}
              label={categoryWords()[bed]}
              type="number"
              min={0}
              max={10_000}
              required
              {...bind(bed)}
            />
          ))}
        </div>
        <p class="muted small">
          {t("As they are now. Larrey takes off those who are on their way.")}
        </p>
      </fieldset>
    ),
  };
}
