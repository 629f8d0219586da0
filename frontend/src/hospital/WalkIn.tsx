import { useEffect } from "preact/hooks";
import type { Api } from "../api/types";
import { readTyped, untaggedId } from "../domain/tagIds";
import { BEDS, type Bed } from "../fleet/planning";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { Dialog } from "../ui/Dialog";
import { Choice, Form, Select, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { sexWords } from "../ui/words";

export type Admission = Api["NewAdmission"] & { tag: string };

interface Props {
  /** Empty for someone whose tag, if they have one, was not scanned. */
  tag: string;
  incidents: readonly Api["IncidentName"][];
  onAdmit: (admission: Admission) => Promise<void>;
  onClose: () => void;
}

export const incidentOptions = (incidents: Props["incidents"]): Record<string, string> =>
  Object.fromEntries(incidents.map(({ id, name }) => [id, name]));

/** Someone who was not announced. Nothing has to be known of them. */
export function WalkIn({ tag: scanned, incidents, onAdmit, onClose }: Props) {
  const { values, bind, edit } = useFields({
    tag: scanned,
    category: null as Bed | null,
    sex: null as Api["Victim"]["sex"],
    age: "",
    name: "",
    surname: "",
    incident: "",
  });
  useEffect(() => edit({ tag: scanned }), [scanned]);
  const hasTag = values.tag.trim() !== "";

  function tagToAdmit(): string {
    if (!hasTag) return untaggedId(crypto.getRandomValues(new Uint8Array(10)));
    if (values.tag === scanned) return scanned;
    const typed = readTyped(values.tag);
    if (!typed) throw new Error(t("An ID has up to 64 letters, digits and hyphens."));
    if (typed.check === "wrong") {
      throw new Error(t("The check character does not fit. Look at the ID again."));
    }
    return typed.tag;
  }
  // What is left empty is left out: null would clear what a responder has recorded.
  const admit = () =>
    onAdmit({
      tag: tagToAdmit(),
      incident_id: values.incident || undefined,
      category: values.category ?? undefined,
      sex: values.sex ?? undefined,
      age: values.age ? Number(values.age) : undefined,
      name: values.name.trim() || undefined,
      surname: values.surname.trim() || undefined,
    });

  const { female, male, other } = sexWords();
  return (
    <Dialog title={scanned ? t("Not announced") : t("Walk-in")} onClose={onClose}>
      <Form submit={t("Admit")} onSubmit={admit}>
        <TextField
          label={t("Tag ID")}
          hint={hasTag ? undefined : t("With none, the patient is given an ID.")}
          autocapitalize="characters"
          maxLength={100}
          {...bind("tag")}
        />
        <fieldset class="field">
          <legend>{t("Category")}</legend>
          <div class="choices">
            {BEDS.map((bed) => (
              <Button
                key={bed}
                pressed={bed === values.category}
                onPress={() => edit({ category: bed === values.category ? null : bed })}
              >
                <CategoryLabel of={bed} />
              </Button>
            ))}
          </div>
        </fieldset>
        {incidents.length > 1 && (
          <Select
            label={t("Incident")}
            options={{ "": t("Unknown"), ...incidentOptions(incidents) }}
            {...bind("incident")}
          />
        )}
        <details>
          <summary>{t("Name, sex and age")}</summary>
          <div class="stack">
            <TextField label={t("Given name")} maxLength={200} {...bind("name")} />
            <TextField label={t("Surname")} maxLength={200} {...bind("surname")} />
            <Choice
              label={t("Sex")}
              options={{ female, male, other }}
              value={values.sex}
              onValue={(sex) => edit({ sex })}
            />
            <TextField
              label={t("Age")}
              type="number"
              min={0}
              max={130}
              step="any"
              {...bind("age")}
            />
          </div>
        </details>
      </Form>
    </Dialog>
  );
}
