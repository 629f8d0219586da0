import { MapPin } from "lucide-preact";
import { t } from "../i18n";
import { FileList } from "../parcels/AlertFiles";
import { isAmong } from "../sync/session";
import { Ago, dateAndTime, hourAndMinute } from "../ui/time";
import { Actions } from "./Actions";
import { CallBack } from "./CallBack";
import type { Desk } from "./desk";
import { Facts, Particulars } from "./Facts";
import { type Alert, needOf, rings } from "./needs";
import { diallerWords, needWords, placeText, stateWords, typeText } from "./words";

export function AlertCard({ alert, desk }: { alert: Alert; desk: Desk }) {
  const need = needOf(alert);
  const isPlayed = alert.exercise || alert.state === "test";
  const ribbon = alert.state === "test" ? stateWords().test : t("Exercise: no real casualties");
  return (
    <article
      class="card alert-card"
      aria-label={alert.system}
      data-needy={!!need}
      data-played={isPlayed}
    >
      {isPlayed && <p class="ribbon exercise">{ribbon}</p>}
      <div class="alert-heading">
        <div>
          <h3>
            {typeText(alert)} {rings(alert) && <span class="badge attention">{t("New")}</span>}{" "}
            {alert.state !== "open" && alert.state !== "test" && (
              <span class="badge">{stateWords()[alert.state]}</span>
            )}
          </h3>
          {alert.lat === null ? (
            <p class="alert-place">{placeText(alert)}</p>
          ) : (
            <button
              type="button"
              class="alert-place"
              title={t("Map")}
              onClick={() => desk.open({ is: "map", id: alert.id })}
            >
              <MapPin />
              {placeText(alert)}
            </button>
          )}
        </div>
        <p class="alert-time">
          <strong title={dateAndTime(alert.received_at)}>{hourAndMinute(alert.received_at)}</strong>
          <Ago at={alert.received_at} />
        </p>
      </div>
      {need && (
        <div class="alert-need">
          <strong>{needWords()[need]}</strong>
          {need === "call_back" && <CallBack alert={alert} desk={desk} />}
          {need === "place" && <p>{t("None of our vehicles is sent until it has a place.")}</p>}
          {need === "cancellation" && (
            <p>
              {t("A crash can damage what reports it. If in doubt, take the cancellation back.")}
            </p>
          )}
          {alert.dialler && <p>{diallerWords()[alert.dialler]}</p>}
        </div>
      )}
      {isAmong("OFFICERS") && need && <Actions alert={alert} desk={desk} />}
      <Facts alert={alert} />
      <FileList files={desk.files.filter((file) => file.alert_id === alert.id)} />
      {isAmong("OFFICERS") && !need && <Actions alert={alert} desk={desk} />}
      <Particulars alert={alert} />
    </article>
  );
}
