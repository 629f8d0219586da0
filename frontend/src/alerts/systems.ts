import type { Api } from "../api/types";
import { t } from "../i18n";

export type System = Api["SystemInfo"];
export type Kind = System["kind"];

export const ROUTE = "/api/v1/systems/{system_id}";
export const at = ({ id }: System) => ({ params: { path: { system_id: id } } });

/** As in alerts/cars/keys.py. */
export const isCar = ({ kind, identifier }: System): boolean =>
  kind === "alerting" && /^[A-HJ-NPR-Z0-9]{17}$/i.test(identifier);

export const kindWords = (): Record<Kind, string> => ({
  alerting: t("Alerting"),
  responding: t("Responding"),
  curing: t("Curing"),
});

export const kindMeanings = (): Record<Kind, string> => ({
  alerting: t("A car, a home or a wearable that raises alerts."),
  responding: t("Another agency that is offered alerts, and sends vehicles of its own."),
  curing: t("A hospital's system that accepts or declines patients."),
});

/** What keeps it from doing its part, if anything does. */
export function troubleOf({ status, kind, listening }: System): string | null {
  if (status === "blocked") return t("Blocked");
  if (status === "inactive") return t("Inactive: it has missed too many keep-alives");
  return kind === "alerting" || listening ? null : t("Not listening, so it is offered no alerts");
}
