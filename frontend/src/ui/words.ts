/** What the screens call things. */

import type { Role } from "../api/types";
import type { Victim } from "../domain/fold";
import type { Category } from "../domain/heads";
import { t } from "../i18n";

export const categoryWords = (): Record<Category, string> => ({
  red: t("Immediate"),
  yellow: t("Urgent"),
  green: t("Minor"),
  blue: t("Expectant"),
  silver: t("Not breathing"),
  black: t("Dead"),
  white: t("Not triaged"),
});

export const sexWords = (): Record<NonNullable<Victim["sex"]>, string> => ({
  female: t("Female"),
  male: t("Male"),
  other: t("Other"),
  unknown: t("Unknown"),
});

export const stageWords = (): Record<NonNullable<Victim["stage"]>, string> => ({
  found: t("Found"),
  treatment: t("In treatment"),
  transport: t("In transport"),
  hospital: t("In hospital"),
  released: t("Released"),
  mortuary: t("Mortuary"),
});

export const vitalWords = (): Record<keyof Victim["vitals"], string> => ({
  resp_rate: t("Breathing rate"),
  heart_rate: t("Pulse"),
  systolic: t("Systolic"),
  diastolic: t("Diastolic"),
  spo2: "SpO₂",
  gcs: "GCS",
  temperature: t("Temperature"),
});

export const roleWords = (): Record<Role, string> => ({
  ...accountRoleWords(),
  system: t("System"),
});

export const accountRoleWords = (): Record<Exclude<Role, "system">, string> => ({
  mer: t("Responder"),
  meo: t("Officer"),
  mec: t("Commander"),
  hospital: t("Hospital"),
  crew: t("Ambulance crew"),
  partner: t("Partner system"),
  gateway: t("Tag gateway"),
  monitor: t("Metrics collector"),
  uplink: t("Uplink of a scene"),
  admin: t("Administrator"),
});

export const years = (age: number): string => t("{age} y", { age });

export function sexAndAge({ sex, age }: Pick<Victim, "sex" | "age">): string {
  return [sex && sex !== "unknown" && sexWords()[sex], age !== null && years(age)]
    .filter(Boolean)
    .join(", ");
}
