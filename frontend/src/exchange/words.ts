import { t } from "../i18n";
import { categoryWords, vitalWords } from "../ui/words";
import type { Listed, Report } from "./useImport";

export function fieldWords(listed: Listed): Record<string, string> {
  return {
    ...vitalWords(),
    ...categoryWords(),
    tag: t("Tag ID"),
    other_tags: t("Other tags"),
    category: t("Category"),
    conflicts_with: t("Conflicts with"),
    name: listed === "victims" ? t("Given name") : t("Name"),
    surname: t("Surname"),
    sex: t("Sex"),
    age: t("Age"),
    born: t("Date of birth"),
    stage: t("Stage"),
    zone: t("Zone"),
    vehicle: t("Vehicle"),
    hospital: t("Hospital"),
    blood_pressure: t("Blood pressure"),
    injuries: t("Injuries"),
    treatments: t("Treatments"),
    contamination: t("Contamination"),
    allergies: t("Allergies"),
    mechanism: t("Mechanism of injury"),
    notes: t("Notes"),
    marks: t("Marks"),
    identity_source: t("Source of the name"),
    identity_confirmed: t("The identity is confirmed"),
    lat: t("Latitude"),
    lon: t("Longitude"),
    found_at: t("Time found"),
    triaged_at: t("Time of triage"),
    measured_at: t("Time of the vitals"),
    updated_at: t("Time of the last change"),
    specialities: t("Specialities"),
    call_sign: t("Call sign"),
    stretchers: t("Stretchers"),
    seats: t("Seats"),
    rescuetrack_id: t("Rescuetrack ID"),
    tracker_id: t("Tracker ID"),
  };
}

export const codePageWords = (): Record<NonNullable<Report["code_page"]>, string> => ({
  "windows-1252": t("Western European"),
  "windows-1250": t("Central European"),
  "windows-1251": t("Cyrillic"),
  "windows-1253": t("Greek"),
  "windows-1254": t("Turkish"),
  "windows-1257": t("Baltic"),
  gbk: t("Chinese"),
  cp932: t("Japanese"),
  cp949: t("Korean"),
  macintosh: "Mac Roman",
  ibm850: "DOS",
});
