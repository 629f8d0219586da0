import { Wrench } from "lucide-preact";
import { t } from "../i18n";
import { Form } from "../ui/Form";
import { Asking } from "./Asking";
import type { OnMission } from "./useCrew";

export function Breakdown({ crew, mission }: OnMission) {
  return (
    <Asking icon={Wrench} text={t("Breakdown")} question={t("Has the vehicle broken down?")}>
      {() => (
        <Form submit={t("Report the breakdown")} onSubmit={() => crew.take({ kind: "broken" })}>
          <p>
            {mission.aboard.length > 0
              ? t("Another vehicle is sent to you, and takes over those aboard.")
              : t("Another vehicle is sent in your place.")}
          </p>
        </Form>
      )}
    </Asking>
  );
}
