import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { api, atHospital, call, Unreachable } from "../api/client";
import type { Api } from "../api/types";
import type { Hospital } from "../fleet/planning";
import { t } from "../i18n";
import { messageOf } from "../ui/action";

type Change = Pick<Api["HospitalChange"], "capacity" | "specialities">;

const merged = (old: Change | null, fresh: Change): Change => {
  const capacity = (old?.capacity || fresh.capacity) && { ...old?.capacity, ...fresh.capacity };
  return { ...old, ...fresh, capacity };
};

/**
 * What a hospital says of itself, saved tap by tap. It is not kept for later like an admission:
 * a count of free places that arrives late would be taken for a present one.
 */
export function useStatement(live: Hospital) {
  const unsaved = useSignal<Change | null>(null);
  const problem = useSignal<string | null>(null);
  // The board follows within a second, and the figure must not jump back meanwhile.
  const answer = useSignal<Hospital | null>(null);
  useEffect(() => {
    const statedAt = answer.peek()?.capacity_at;
    if (statedAt && Date.parse(live.capacity_at) >= Date.parse(statedAt)) answer.value = null;
  }, [live]);
  const isSaving = useRef(false);

  async function save(): Promise<void> {
    for (let body = unsaved.peek(); body; body = unsaved.peek()) {
      const saved = await call(
        api.PATCH("/api/v1/hospitals/{hospital_id}", { ...atHospital(live.id), body }),
      );
      if (saved.id !== live.id) throw new Unreachable();
      answer.value = saved;
      if (unsaved.peek() === body) unsaved.value = null;
    }
  }

  function state(change: Change): void {
    [unsaved.value, problem.value] = [merged(unsaved.peek(), change), null];
    if (isSaving.current) return;
    isSaving.current = true;
    save()
      .catch((error) => {
        unsaved.value = null;
        problem.value = t("NOT saved. {cause}", { cause: messageOf(error) });
      })
      .finally(() => (isSaving.current = false));
  }

  const known = answer.value ?? live;
  const hospital: Hospital = {
    ...known,
    capacity: { ...known.capacity, ...unsaved.value?.capacity },
    specialities: unsaved.value?.specialities ?? known.specialities,
  };
  return { hospital, state, isUnsaved: unsaved.value !== null, problem: problem.value };
}
