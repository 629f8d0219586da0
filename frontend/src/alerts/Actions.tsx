import { Ambulance, Check, MapPin, Siren, Undo2, X } from "lucide-preact";
import { t } from "../i18n";
import { Button, LinkButton } from "../ui/Button";
import { Confirm } from "../ui/Confirm";
import type { Desk } from "./desk";
import { type Alert, isLive, needOf, rings } from "./needs";
import { acknowledge, change } from "./useAlerts";

/** What an officer can do with an alert as it stands. */
export function Actions({ alert, desk }: { alert: Alert; desk: Desk }) {
  const { id, state, incident_id } = alert;
  const need = needOf(alert);
  const reopen = () => change(alert, { state: "open" });
  const cancel = () =>
    change(alert, { state: "cancelled" }).then(() => desk.open({ is: "undo", id }));
  if (state === "test" || state === "closed") return null;
  return (
    <fieldset class="field" disabled={desk.stale}>
      <div class="choices">
        {state === "unconfirmed" && (
          <>
            <Button look="primary" icon={Siren} onPress={reopen}>
              {t("Confirm and send help")}
            </Button>
            <Button icon={X} onPress={cancel}>
              {t("False alarm")}
            </Button>
          </>
        )}
        {isLive(alert) && alert.lat === null && (
          <Button
            look={need === "place" ? "primary" : undefined}
            icon={MapPin}
            onPress={() => desk.open({ is: "place", id })}
          >
            {t("Place it")}
          </Button>
        )}
        {need === "help" && (
          <LinkButton look="primary" icon={Ambulance} href={`/command/${incident_id}/transport`}>
            {t("Find a vehicle")}
          </LinkButton>
        )}
        {rings(alert) && state !== "unconfirmed" && (
          <Button
            look={need === "place" || need === "help" ? undefined : "primary"}
            icon={Check}
            onPress={() => acknowledge([alert])}
          >
            {t("Acknowledge")}
          </Button>
        )}
        {state === "cancelled" && (
          <Button icon={Undo2} onPress={reopen}>
            {t("Take the cancellation back")}
          </Button>
        )}
        {state === "open" && incident_id && (
          <Button onPress={() => desk.open({ is: "move", id })}>{t("Other incident")}</Button>
        )}
        {state === "open" && (
          <>
            <Button onPress={cancel}>{t("Cancel the alert")}</Button>
            <Confirm
              text={t("Close the alert")}
              question={t("Close this alert for good?")}
              consequence={t(
                "A vehicle that has not reached the scene is called back. The incident stays open.",
              )}
              onConfirm={() => change(alert, { state: "closed" })}
            />
          </>
        )}
      </div>
    </fieldset>
  );
}
