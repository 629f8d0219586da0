import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";
import { specialitiesText } from "../fleet/words";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Form } from "../ui/Form";
import { type Candidate, candidates } from "./hospitals";
import { Aboard } from "./Passengers";
import { unsentFix } from "./positions";
import { Room } from "./Room";
import type { OnMission } from "./useCrew";

/** Leaving the scene, or turning to another hospital on the way. */
export function Departure(props: OnMission & { submit: string; onDone: () => void }) {
  const { crew, mission } = props;
  const [hospital_id, choice] = useDestination(props, mission.state === "to_hospital");
  // Also a hospital that command chose: it may have chosen another since, unheard by the crew.
  const depart = () => crew.take({ kind: "departed", victims: mission.aboard, hospital_id });
  const left = mission.victims.filter((tag) => !mission.aboard.includes(tag));
  return (
    <Form submit={props.submit} onSubmit={() => depart().then(props.onDone)}>
      <Aboard crew={crew} mission={mission} />
      {left.length > 0 && (
        <p class="attention">{t("Left behind: {tags}", { tags: left.join(", ") })}</p>
      )}
      {choice}
      {!hospital_id && <p class="muted">{t("Choose none, and the nearest with room is taken.")}</p>}
    </Form>
  );
}

export function HandingOver({ crew, mission }: OnMission) {
  const [hospital_id, choice] = useDestination({ crew, mission });
  return (
    <Form
      submit={t("Handed over")}
      disabled={!hospital_id && crew.board.hospitals.length > 0}
      onSubmit={() => crew.take({ kind: "handed_over", victims: mission.aboard, hospital_id })}
    >
      <Aboard crew={crew} mission={mission} />
      {choice}
    </Form>
  );
}

/** It starts as the mission's, and does not change under a crew that is about to confirm it. */
function useDestination({ crew, mission }: OnMission, showAll = false) {
  const chosen = useSignal(mission.hospital_id);
  const all = useSignal(showAll || !mission.hospital_id);
  // Fixed, or the list would change its order under a finger.
  const from = useRef(unsentFix.peek() ?? crew.vehicle).current;
  const hospitals = candidates(crew.board, mission, from);
  const choice = (
    <fieldset class="field destinations">
      <legend>{t("Hospital")}</legend>
      {hospitals
        .filter(({ hospital }) => all.value || hospital.id === chosen.value)
        .map(({ hospital, ...facts }) => (
          <Option
            key={hospital.id}
            hospital={hospital}
            {...facts}
            checked={hospital.id === chosen.value}
            onChoose={() => (chosen.value = hospital.id)}
          />
        ))}
      {!all.value && hospitals.length > 1 && (
        <Button onPress={() => (all.value = true)}>{t("Change hospital")}</Button>
      )}
    </fieldset>
  );
  return [chosen.value, choice] as const;
}

function Option(props: Candidate & { checked: boolean; onChoose: () => void }) {
  const { name, specialities } = props.hospital;
  const km = Math.round(props.metres / 100) / 10;
  return (
    <label class="check">
      <input type="radio" name="hospital" checked={props.checked} onChange={props.onChoose} />
      <span class="grow">
        <strong>{name}</strong>
        <Room free={props.room} />
        <span class="muted small">
          {[t("{km} km in a straight line", { km }), specialitiesText(specialities)]
            .filter(Boolean)
            .join(" · ")}
        </span>
      </span>
    </label>
  );
}
