import { Phone, Timer } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { t } from "../i18n";
import { isAmong } from "../sync/session";
import { useAction } from "../ui/action";
import { Button } from "../ui/Button";
import type { Desk } from "./desk";
import { type Alert, dialable } from "./needs";
import { change } from "./useAlerts";

/** The seconds in which someone may find out whether a car's alert is real. */
export function CallBack({ alert, desk }: { alert: Alert; desk: Desk }) {
  const hold = () => change(alert, { hold: true });
  const { run } = useAction();
  return (
    <>
      {alert.confirm_at && <Countdown until={Date.parse(alert.confirm_at) - desk.offsetMs} />}
      {alert.held_by && <p>{t("{name} is on the call.", { name: alert.held_by })}</p>}
      {!alert.vehicle?.callback_number && <p>{t("The car gave no number.")}</p>}
      {isAmong("OFFICERS") && (
        <div class="choices">
          <Telephone alert={alert} onCall={() => run(hold)} />
          <Button icon={Timer} disabled={desk.stale} onPress={hold}>
            {t("Hold for a minute")}
          </Button>
        </div>
      )}
    </>
  );
}

/** An exercise's number is no link, since it may be somebody's. */
export function Telephone({ alert, onCall }: { alert: Alert; onCall?: () => unknown }) {
  const number = alert.vehicle?.callback_number;
  if (!number) return null;
  const digits = isAmong("OFFICERS") && !alert.exercise && dialable(number);
  if (!digits) return <span class="telephone">{number}</span>;
  return (
    <a
      class={onCall ? "button primary telephone" : "telephone"}
      href={`tel:${digits}`}
      onClick={onCall}
    >
      {onCall && <Phone />}
      {number}
    </a>
  );
}

function Countdown({ until }: { until: number }) {
  const [, redraw] = useState({});
  useEffect(() => {
    const timer = setInterval(() => redraw({}), 500);
    return () => clearInterval(timer);
  }, []);
  const seconds = Math.max(0, Math.ceil((until - Date.now()) / 1000));
  return (
    <p class="countdown" role="timer">
      <strong>{t("{seconds} s", { seconds })}</strong>
      {t("Then it counts as confirmed, and help is sent.")}
    </p>
  );
}
