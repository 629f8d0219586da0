import { t } from "../i18n";
import { asOptions, Choice, Form, Select, TextField } from "../ui/Form";
import { Notice } from "../ui/Notice";

/** To record what was given, not to advise: no dose is preset, and no clinician reviewed these. */
const drugs = (): Record<string, string[]> => ({
  [t("Tranexamic acid")]: ["500 mg", "1 g", "2 g"],
  [t("Ketamine")]: ["10 mg", "20 mg", "50 mg", "100 mg"],
  [t("Esketamine")]: ["10 mg", "25 mg", "50 mg"],
  [t("Morphine")]: ["2 mg", "5 mg", "10 mg"],
  [t("Fentanyl")]: ["25 µg", "50 µg", "100 µg"],
  [t("Paracetamol")]: ["500 mg", "1 g"],
  [t("Midazolam")]: ["1 mg", "2 mg", "5 mg", "10 mg"],
  [t("Adrenaline")]: ["150 µg", "300 µg", "500 µg", "1 mg"],
  [t("Atropine")]: ["500 µg", "1 mg", "2 mg"],
  [t("Naloxone")]: ["400 µg", "800 µg", "2 mg"],
});

const routes = () => [t("IV"), t("IO"), t("IM"), t("nasal"), t("oral")];

export const NO_DRUG = { drug: "", dose: "", route: "", text: "" };

type Drug = typeof NO_DRUG;

export const drugText = ({ drug, dose, route, text }: Partial<Drug>): string =>
  [drug, dose, text?.trim(), route].filter(Boolean).join(" ");

export function DrugForm(props: {
  values: Drug;
  allergies?: string | null;
  onEdit: (changes: Partial<Drug>) => void;
  onSave: (detail: string) => Promise<void>;
}) {
  const { values, onEdit: edit } = props;
  const { drug, dose, route, text } = values;
  const doses = drugs()[drug];
  return (
    <Form
      submit={t("Save the drug")}
      disabled={!drug && !text.trim()}
      onSubmit={() => props.onSave(drugText(values))}
    >
      {props.allergies && (
        <Notice>{t("Allergies: {allergies}", { allergies: props.allergies })}</Notice>
      )}
      <Select
        label={t("Name of the drug")}
        options={{ "": t("Choose, or type below"), ...asOptions(Object.keys(drugs())) }}
        value={drug}
        onValue={(chosen) => edit({ drug: chosen, dose: "" })}
      />
      {doses && (
        <Choice
          label={t("Dose")}
          options={asOptions(doses)}
          value={dose}
          onValue={(chosen) => edit({ dose: chosen === dose ? "" : chosen })}
        />
      )}
      <Choice
        label={t("Route")}
        options={asOptions(routes())}
        value={route}
        onValue={(route) => edit({ route })}
      />
      <TextField
        label={t("Another drug or dose")}
        maxLength={120}
        value={text}
        onValue={(text) => edit({ text })}
      />
    </Form>
  );
}
