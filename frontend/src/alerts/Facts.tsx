import type { ComponentChildren } from "preact";
import { t } from "../i18n";
import { dateAndTime } from "../ui/time";
import { Telephone } from "./CallBack";
import type { Alert } from "./needs";
import { diallerWords, offerWords, progressText } from "./words";

/** A sender's clock, or its link, was this far off before the card says so. */
const LATE_MS = 120_000;

function Fact({ of, children }: { of: string; children: ComponentChildren }) {
  if (!children && children !== 0) return null;
  return (
    <>
      <dt>{of}</dt>
      <dd>{children}</dd>
    </>
  );
}

/** Who sent it, and how it stands. */
export function Facts({ alert }: { alert: Alert }) {
  const { vehicle, progress, offers } = alert;
  const isLate = Math.abs(Date.parse(alert.received_at) - Date.parse(alert.time)) > LATE_MS;
  return (
    <dl class="alert-facts">
      <Fact of={t("Sent by")}>{alert.system}</Fact>
      <Fact of={t("Happened")}>{isLate && dateAndTime(alert.time)}</Fact>
      <Fact of={t("People in the car")}>{vehicle && (vehicle.passengers ?? t("Unknown"))}</Fact>
      <Fact of={t("Set off")}>
        {vehicle && (vehicle.automatic ? t("By the car itself") : t("With the SOS button"))}
      </Fact>
      <Fact of={t("Position")}>
        {vehicle?.position_trusted === false && (
          <span class="attention">{t("May be inexact")}</span>
        )}
      </Fact>
      <Fact of={t("Call-back")}>
        {alert.state !== "unconfirmed" && vehicle?.callback_number && <Telephone alert={alert} />}
      </Fact>
      <Fact of={t("Incident")}>
        {alert.incident_id && <a href={`/command/${alert.incident_id}`}>{alert.incident}</a>}
      </Fact>
      <Fact of={t("Response")}>{progress && <strong>{progressText(progress)}</strong>}</Fact>
      <Fact of={t("Hospital")}>{alert.hospital}</Fact>
      <Fact of={t("Who was asked")}>
        {offers.length > 0 && (
          <ul>
            {offers.map(({ id, system, state, silent_since }) => (
              <li key={id}>
                {t("{label}: {value}", { label: system, value: offerWords()[state] })}
                {state === "accepted" && silent_since && (
                  <p class="attention">{t("It has gone silent. Ask whether its crew is going.")}</p>
                )}
              </li>
            ))}
          </ul>
        )}
      </Fact>
    </dl>
  );
}

/** What is seldom needed. The standard does not say what a car's codes mean, so they are raw. */
export function Particulars({ alert }: { alert: Alert }) {
  const { vehicle } = alert;
  return (
    <details>
      <summary>{vehicle ? t("ISAN and vehicle data") : "ISAN"}</summary>
      <dl class="alert-facts">
        <Fact of="ISAN">
          <code>{alert.isan}</code>
        </Fact>
        <Fact of={t("Happened")}>{dateAndTime(alert.time)}</Fact>
        <Fact of={t("Acknowledged by")}>{alert.acknowledged_by}</Fact>
        <Fact of={t("Call-back")}>{alert.dialler && diallerWords()[alert.dialler]}</Fact>
        {vehicle && (
          <>
            <Fact of="VIN">{vehicle.vin}</Fact>
            <Fact of={t("Vehicle type (code)")}>{vehicle.vehicle_type}</Fact>
            <Fact of={t("Direction (code)")}>{vehicle.direction}</Fact>
            <Fact of={t("Fuels (flags)")}>{vehicle.fuels?.map(Number).join(" ")}</Fact>
            {vehicle.optional?.map(({ oid, text, cbor }, index) => (
              <Fact key={index} of={oid || "–"}>
                {text || cbor}
              </Fact>
            ))}
          </>
        )}
      </dl>
    </details>
  );
}
