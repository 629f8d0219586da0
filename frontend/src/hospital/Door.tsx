import { useSignal } from "@preact/signals";
import { Check, CloudUpload, ScanLine, Undo2, UserRoundPlus } from "lucide-preact";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Camera } from "../respond/Camera";
import { type Patient, withTag } from "../station/patients";
import { sendAgain, UnsentDeeds } from "../station/UnsentDeeds";
import { useTagInput } from "../station/useTagInput";
import type { Deed } from "../sync/db";
import { admitted } from "../sync/deedSender";
import { held, recordDeed, waitingDeeds } from "../sync/deeds";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { Choice } from "../ui/Form";
import { Dangers } from "../victim/Dangers";
import { isAdmitting, isHeldUp, isUndoing, undoAdmission } from "./admitting";
import { type Admission, incidentOptions, WalkIn } from "./WalkIn";

interface Props {
  hospital: string;
  patients: readonly Patient[];
  incidents: readonly Api["IncidentName"][];
}

/** With no deed, the patient had been admitted before. */
type Last = { tag: string; deed?: string };

export function Door({ hospital, patients, incidents }: Props) {
  const isScanning = useSignal(false);
  const walkIn = useSignal<{ tag: string } | null>(null);
  const last = useSignal<Last | null>(null);

  async function admit(admission: Admission): Promise<void> {
    last.value = { tag: admission.tag, deed: await recordDeed(hospital, { admit: admission }) };
    walkIn.value = null;
  }
  async function take(tag: string): Promise<void> {
    const patient = withTag(patients, tag);
    // A form that is half filled in must not be lost to a scan, which is its tag.
    if (walkIn.peek()) walkIn.value = { tag };
    else if (isAdmitting(tag)) return;
    else if (!patient) walkIn.value = { tag };
    else if (patient.admission_id && !isUndoing(patient.admission_id)) last.value = { tag };
    else await admit({ tag, incident_id: patient.incident_id });
  }
  const { onCode, typing } = useTagInput(patients, t("Nobody with this ID was announced."), take);

  const unsent = (held.value?.deeds ?? []).filter(
    (deed) =>
      deed.station === hospital &&
      (deed.problem || (deed.id !== last.value?.deed && isHeldUp(deed))),
  );
  return (
    <section class="stack ward-door" aria-label={t("Admission")}>
      <div class="scan-tools">
        <Button
          icon={ScanLine}
          pressed={isScanning.value}
          onPress={() => (isScanning.value = !isScanning.value)}
        >
          {t("Scan to admit")}
        </Button>
        {typing}
        <Button icon={UserRoundPlus} onPress={() => (walkIn.value = { tag: "" })}>
          {t("Walk-in")}
        </Button>
      </div>
      {isScanning.value && (
        <Camera hint={t("Point at a tag")} onCode={(code) => walkIn.value || onCode(code)} />
      )}
      {last.value && (
        <Outcome
          last={last.value}
          patient={withTag(patients, last.value.tag)}
          onUndo={async (deed, tag) => {
            await undoAdmission(hospital, deed, tag);
            last.value = null;
          }}
        />
      )}
      <UnsentDeeds deeds={unsent} remedy={(deed) => <WhichIncident {...{ deed, incidents }} />} />
      {walkIn.value && (
        <WalkIn
          tag={walkIn.value.tag}
          incidents={incidents}
          onAdmit={admit}
          onClose={() => (walkIn.value = null)}
        />
      )}
    </section>
  );
}

/** The tick is the server's answer, and nothing less. */
function Outcome(props: {
  last: Last;
  patient?: Patient;
  onUndo: (deed: string, tag: string) => unknown;
}) {
  const { tag, deed } = props.last;
  const answer = deed ? admitted.value.get(deed) : undefined;
  const isWaiting = !answer && waitingDeeds.value.some(({ id }) => id === deed);
  if (deed && !answer && !isWaiting) return null;
  const isOurs = isWaiting || (!!answer && answer.id === deed);
  const victim = props.patient?.victim;
  const words = isOurs ? t("Admitted") : t("Admitted already");
  return (
    <section class={isWaiting ? "card stack urgent" : "card stack"} aria-label={t("Last scan")}>
      <p class="scan-outcome" role="status">
        {isWaiting ? <CloudUpload /> : <Check />}
        {isWaiting ? t("Saved here, not sent yet") : words}
      </p>
      <div class="row">
        <div class="who">
          <h3 class="tag-id">{tag}</h3>
          {victim && <CategoryLabel of={victim.category} />}
        </div>
        {deed && isOurs && (
          <Button icon={Undo2} onPress={() => props.onUndo(deed, tag)}>
            {t("Undo")}
          </Button>
        )}
      </div>
      {victim && <Dangers victim={victim} />}
    </section>
  );
}

function WhichIncident({ deed, incidents }: Pick<Props, "incidents"> & { deed: Deed }) {
  const { act } = deed;
  if (!("admit" in act) || deed.state !== "rejected" || incidents.length < 2) return null;
  return (
    <Choice
      label={t("Incident")}
      options={incidentOptions(incidents)}
      value={null}
      onValue={(incident_id) => sendAgain(deed, { admit: { ...act.admit, incident_id } })}
    />
  );
}
