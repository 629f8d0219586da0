import type { Api } from "../api/types";
import { t } from "../i18n";

type Wanted = Required<Api["IsanConversion"]>;

export const identifierWords = (): Record<Api["IsanMeaning"]["identifier_kind"], string> => ({
  mac: t("MAC address"),
  bluetooth: t("Bluetooth address"),
  imei: "IMEI",
  imsi: "IMSI",
  serial: t("Serial number"),
  vin: t("Vehicle identification number"),
  random: t("Random number"),
});

export const timeWords = (): Record<Wanted["time_format"], string> => ({
  iso_basic: t("ISO 8601, basic"),
  iso_extended: t("ISO 8601, extended"),
  unix: t("Unix time"),
  rfc_5322: "RFC 5322",
  rfc_5322_weekday: t("RFC 5322, with the weekday"),
});

export const locationWords = (): Record<NonNullable<Wanted["location_format"]>, string> => ({
  degrees: t("Degrees"),
  degrees_minutes: t("Degrees and minutes"),
  degrees_minutes_seconds: t("Degrees, minutes and seconds"),
  open_location_code: "Open Location Code",
  address: t("Address"),
});

export const unplacedWords = (): string =>
  t("This address cannot be placed. It needs an imported map that holds it exactly once.");
