import { useRef, useState } from "preact/hooks";
import { api, atHospital, call } from "../api/client";
import type { Patient } from "../station/patients";
import { useChime } from "../ui/chime";
import { baseline, type Vitals, worsened } from "./arrivals";

const CHIME_AGAIN_MS = 30_000;

export type News = ReturnType<typeof useNews>;

/** The server knows who is acknowledged in which category. Worse vitals are this screen's to see. */
export function useNews(hospital: string, coming: readonly Patient[]) {
  const seen = useRef(new Map<string, Vitals>());
  const [, redraw] = useState({});
  seen.current = new Map(
    coming.map(({ id, victim }) => [id, baseline(seen.current.get(id), victim.vitals)]),
  );
  const worseOf = ({ id, victim }: Patient) =>
    worsened(seen.current.get(id) ?? victim.vitals, victim.vitals);
  const unseen = coming.filter((patient) => !patient.acknowledged || worseOf(patient).length > 0);
  const keys = unseen.map((one) => [one.id, one.victim.category, ...worseOf(one)].join(" "));
  useChime(keys.sort(), CHIME_AGAIN_MS);

  async function acknowledge(shown: readonly Patient[]): Promise<void> {
    const patients = shown
      .filter(({ acknowledged }) => !acknowledged)
      .map(({ incident_id, victim }) => ({ incident_id, tag: victim.id }));
    if (patients.length > 0) {
      const request = { ...atHospital(hospital), body: { patients } };
      await call(api.POST("/api/v1/hospitals/{hospital_id}/acknowledgements", request));
    }
    for (const { id, victim } of shown) seen.current.set(id, victim.vitals);
    redraw({});
  }
  return { unseen, worseOf, acknowledge };
}
