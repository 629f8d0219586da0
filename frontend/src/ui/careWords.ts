/** What the screens call the parts of a medical record. */

import type { Injury, Treatment } from "../domain/care";
import type { Victim } from "../domain/fold";
import { t } from "../i18n";

export const regionWords = (): Record<Injury["region"], string> => ({
  head: t("Head"),
  neck: t("Neck"),
  chest: t("Chest"),
  abdomen: t("Abdomen"),
  pelvis: t("Pelvis"),
  back: t("Back and spine"),
  left_arm: t("Left arm"),
  right_arm: t("Right arm"),
  left_leg: t("Left leg"),
  right_leg: t("Right leg"),
});

export const harmWords = (): Record<Injury["harm"], string> => ({
  wound: t("Wound"),
  bleeding: t("Heavy bleeding"),
  fracture: t("Fracture"),
  burn: t("Burn"),
  penetrating: t("Penetrating"),
  crush: t("Crush"),
  amputation: t("Amputation"),
  pain: t("Pain"),
});

export const measureWords = (): Record<Treatment["measure"], string> => ({
  tourniquet: t("Tourniquet"),
  tourniquet_released: t("Tourniquet released"),
  dressing: t("Dressing"),
  airway: t("Airway"),
  oxygen: t("Oxygen"),
  chest_seal: t("Chest seal"),
  decompression: t("Chest decompression"),
  cpr: t("CPR"),
  splint: t("Splint"),
  fluids: t("Fluids"),
  warming: t("Warming"),
  drug: t("Drug"),
});

export const sourceWords = (): Record<NonNullable<Victim["identity_source"]>, string> => ({
  self: t("Said by the victim"),
  companion: t("Said by a companion"),
  document: t("Photo ID"),
  belongings: t("Belongings"),
  other: t("Other source"),
});

export const contaminationWords = (): Record<NonNullable<Victim["contamination"]>, string> => ({
  none: t("Not contaminated"),
  suspected: t("Contamination suspected"),
  chemical: t("Chemical contamination"),
  biological: t("Biological contamination"),
  radiological: t("Radiological contamination"),
  cleaned: t("Decontaminated"),
});

export const unitWords = (): Record<keyof Victim["vitals"], string> => ({
  resp_rate: t("/min"),
  heart_rate: t("/min"),
  systolic: "mmHg",
  diastolic: "mmHg",
  spo2: "%",
  gcs: "",
  temperature: "°C",
});
