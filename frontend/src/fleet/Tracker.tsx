import type { Api } from "../api/types";
import { useServerAddress } from "../command/serverAddress";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";

export function Tracker(props: { vehicle: Api["TrackedVehicle"]; onClose: () => void }) {
  const { vehicle, onClose } = props;
  const { origin, choice } = useServerAddress();
  return (
    <Dialog title={t("A tracker for {name}", { name: vehicle.call_sign })} onClose={onClose}>
      <p class="attention">{t("Copy the tracker ID now. It cannot be shown again.")}</p>
      <ol class="steps">
        <li>
          {t(
            "On a phone in the vehicle, open Traccar Client, or another app with the OsmAnd protocol.",
          )}
        </li>
        <li>
          {t("Enter this tracker ID as the device identifier:")}
          <code class="secret">{vehicle.tracker_id}</code>
        </li>
        <li>
          {t("Enter this as the server address:")}
          <code class="secret">{origin}/track</code>
        </li>
        <li>
          {t("Choose the highest accuracy and an interval of 5 seconds, and start tracking.")}
        </li>
      </ol>
      {choice}
      <p class="muted">
        {t(
          "The app must trust this server's certificate. A crew that keeps its page open needs no tracker.",
        )}
      </p>
      <Button look="primary" onPress={onClose}>
        {t("Done")}
      </Button>
    </Dialog>
  );
}
