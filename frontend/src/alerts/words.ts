import type { Api } from "../api/types";
import { agencyText } from "../fleet/words";
import { t } from "../i18n";
import type { Alert, Need } from "./needs";

/** A system may name any type. The usual ones are translated. */
export function typeText({ type }: Alert): string {
  const known = new Map([
    ["crash", t("Crash")],
    ["fire", t("Fire")],
    ["fall", t("Fall")],
    ["emergency", t("Emergency")],
  ]);
  return known.get(type) ?? type.charAt(0).toUpperCase() + type.slice(1);
}

export const needWords = (): Record<Need, string> => ({
  call_back: t("Call the car back"),
  place: t("Find the place"),
  help: t("Nobody has taken it"),
  silence: t("The agency has gone silent"),
  cancellation: t("Cancelled, but not by an officer"),
});

export const stateWords = (): Record<Alert["state"], string> => ({
  unconfirmed: t("Unconfirmed"),
  open: t("Confirmed"),
  cancelled: t("Cancelled"),
  closed: t("Closed"),
  test: t("Test: nobody is sent"),
});

export const offerWords = (): Record<Api["OfferInfo"]["state"], string> => ({
  offered: t("Asked, no answer yet"),
  accepted: t("Accepted"),
  declined: t("Declined"),
  expired: t("Did not answer in time"),
  withdrawn: t("No longer needed"),
});

export const diallerWords = (): Record<NonNullable<Alert["dialler"]>, string> => ({
  asking: t("The automatic dialler has not taken the call yet."),
  dialling: t("The automatic dialler is calling."),
  confirmed: t("The automatic call-back confirmed it."),
  false_alarm: t("The automatic call-back found a false alarm."),
  no_answer: t("Nobody answered the automatic call-back."),
});

export function progressText(progress: Api["Progress"]): string {
  const { state, vehicle, agency, arrived, waiting } = progress;
  if (state === "cancelled") return t("The mission was called off");
  if (state === "done") return t("The mission is done");
  if (agency) return agencyText(progress);
  if (!vehicle) return waiting ? t("No vehicle is free") : t("A vehicle is being chosen");
  if (state === "to_hospital") return t("{vehicle} is driving to hospital", { vehicle });
  return arrived
    ? t("{vehicle} is at the scene", { vehicle })
    : t("{vehicle} is driving to the scene", { vehicle });
}

export function placeText({ address, lat, lon, floor }: Alert): string {
  const point = lat === null || lon === null ? null : `${lat.toFixed(5)}, ${lon.toFixed(5)}`;
  const storey = floor === null ? null : t("Floor {floor}", { floor });
  return [address ?? point ?? t("No position yet"), storey].filter(Boolean).join(" · ");
}
