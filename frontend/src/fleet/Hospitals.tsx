import { ArrowRightLeft, ExternalLink, TriangleAlert } from "lucide-preact";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { Button, LinkButton } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { ago } from "../ui/time";
import { useCapacity } from "./capacity";
import type { Desk } from "./desk";
import { Opener } from "./parts";
import { BEDS, type Hospital } from "./planning";
import { transferable } from "./TransferDialog";
import { specialitiesText } from "./words";

export function Hospitals({ desk }: { desk: Desk }) {
  const { hospitals } = desk.fleet;
  return (
    <section class="card stack listed" aria-label={t("Hospitals")}>
      <h2>{t("Hospitals")}</h2>
      {hospitals.length === 0 && <p class="muted">{t("No hospital is registered")}</p>}
      <ul class="divided">
        {hospitals.map((hospital) => (
          <li key={hospital.id} class="wraps">
            <div class="lines grow">
              <h3>{hospital.name}</h3>
              <span class="muted small">
                {[
                  specialitiesText(hospital.specialities),
                  t("Room stated: {ago}", { ago: ago(hospital.capacity_at) }),
                ]
                  .filter(Boolean)
                  .join(" · ")}
              </span>
            </div>
            <Opener
              desk={desk}
              errand={{ is: "row", id: hospital.id }}
              label={t("Room at {hospital}", { hospital: hospital.name })}
            />
            <Room hospital={hospital} />
          </li>
        ))}
      </ul>
    </section>
  );
}

function Room({ hospital: { free, coming } }: { hospital: Hospital }) {
  return (
    <dl class="room">
      {BEDS.map((bed) => (
        <div key={bed} data-over={free[bed] < 0}>
          <dt>
            <CategoryLabel of={bed} />
          </dt>
          <dd>
            {free[bed] < 0 ? (
              <strong class="flag">
                <TriangleAlert size={16} />
                {t("{count} too many", { count: -free[bed] })}
              </strong>
            ) : (
              <strong>{free[bed] > 0 ? t("{count} free", { count: free[bed] }) : t("Full")}</strong>
            )}
          </dd>
          {coming[bed] > 0 && <dd class="muted">{t("{count} coming", { count: coming[bed] })}</dd>}
        </div>
      ))}
    </dl>
  );
}

/** For a hospital that says by radio or telephone how much room it has. */
export function HospitalDialog({ desk, hospital }: { desk: Desk; hospital: Hospital }) {
  const { capacity, fields } = useCapacity(hospital);
  const close = () => desk.open(null);
  async function save(): Promise<void> {
    const request = { params: { path: { hospital_id: hospital.id } }, body: { capacity } };
    await call(api.PATCH("/api/v1/hospitals/{hospital_id}", request));
    close();
  }
  return (
    <Dialog title={hospital.name} onClose={close}>
      <Form submit={t("Save")} onSubmit={save}>
        {fields}
      </Form>
      {desk.fleet.hospitals.length > 1 && transferable(desk, hospital).length > 0 && (
        <Button
          icon={ArrowRightLeft}
          onPress={() => desk.open({ is: "transfer", id: hospital.id })}
        >
          {t("Transfer a patient")}
        </Button>
      )}
      <LinkButton icon={ExternalLink} href={`/hospital/${hospital.id}`}>
        {t("The hospital's page")}
      </LinkButton>
    </Dialog>
  );
}
