import type { Api } from "../api/types";
import { t } from "../i18n";
import { categoryWords } from "../ui/words";
import type { Bed, Hospital, Mission, Vehicle } from "./planning";

export type Speciality = Hospital["specialities"][number];

export const specialityWords = (): Record<Speciality, string> => ({
  trauma: t("Major trauma"),
  neurosurgery: t("Neurosurgery"),
  burns: t("Burns"),
  paediatrics: t("Paediatrics"),
  decontamination: t("Decontamination"),
});

export const statusWords = (): Record<Vehicle["status"], string> => ({
  available: t("Available"),
  busy: t("On a mission"),
  broken: t("Broken down"),
  off_duty: t("Off duty"),
});

export const specialitiesText = (some: Speciality[]): string =>
  some.map((one) => specialityWords()[one]).join(", ");

export const bedsText = (beds: Bed[]): string => beds.map((bed) => categoryWords()[bed]).join(", ");

export const roomText = ({ stretchers, seats }: Vehicle): string =>
  t("Stretchers: {stretchers}, seats: {seats}", { stretchers, seats });

export function reasonText(reason: Api["TripReason"]): string {
  const values = {
    tag: reason.tag ?? "",
    hospital: reason.hospital ?? "",
    speciality: reason.speciality ? specialityWords()[reason.speciality] : "",
    minutes: reason.minutes ?? 0,
    count: reason.count ?? 0,
  };
  switch (reason.code) {
    case "waited":
      return t("{tag} has waited {minutes} min.", values);
    case "tourniquet":
      return t("{tag} has had a tourniquet on for {minutes} min.", values);
    case "conflict":
      return t("Responders disagree on {tag}, so the more urgent category counts.", values);
    case "red_alone":
      return t("An immediate victim has the vehicle alone.");
    case "contaminated":
      return t("{tag} may be contaminated, and travels alone.", values);
    case "shared":
      return t("Riding along: {count}.", values);
    case "quickest_vehicle":
      return t("The quickest vehicle: {minutes} min away.", values);
    case "roomy_vehicle":
      return t("Not the quickest vehicle, but it takes {count}.", values);
    case "nearest":
      return t("The nearest hospital: {minutes} min away.", values);
    case "nearer_full":
      return t("{hospital} is {minutes} min nearer, but full.", values);
    case "nearer_cut_off":
      return t("{hospital} is nearer, but closures cut it off.", values);
    case "kept_for_reds":
      return t("{hospital} is {minutes} min nearer, but is kept for immediate victims.", values);
    case "kept_for_speciality":
      return t("{hospital} is {minutes} min nearer, but is kept for: {speciality}.", values);
    case "speciality":
      return t("It offers what is needed: {speciality}.", values);
    case "lacks_speciality":
      return t("It lacks what is needed: {speciality}.", values);
    case "places_left":
      return t("Places left after this trip: {count}.", values);
    case "no_room":
      return t("It is sent {count} more than it has room for.", values);
  }
}

export const holdWords = (): Record<Api["LeftWaiting"]["why"], string> => ({
  no_vehicle: t("No vehicle is free"),
  no_stretcher: t("The free vehicles have no stretcher"),
  out_of_area: t("No free vehicle serves this place"),
  no_hospital: t("No hospital is registered"),
  no_room: t("No hospital has room"),
  next_proposal: t("Left for the next proposal"),
  untriaged: t("To be triaged first"),
  silver: t("A clinician must decide first"),
});

export const freeText = ({ free }: Hospital): string =>
  t("Free now: {red} immediate, {yellow} urgent, {green} minor", {
    red: Math.max(free.red, 0),
    yellow: Math.max(free.yellow, 0),
    green: Math.max(free.green, 0),
  });

export const nameOf = (station: Hospital | Vehicle): string =>
  "name" in station ? station.name : station.call_sign;

export const agencyText = ({ agency, state }: Pick<Mission, "agency" | "state">): string =>
  state === "queued"
    ? t("{agency} is being asked", { agency: agency ?? "" })
    : t("{agency} is on its way", { agency: agency ?? "" });
