import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { type DataOf, ofKind, type Statement } from "../domain/events";
import type { Verdict } from "../domain/heads";
import { t } from "../i18n";
import { record } from "../sync/record";
import { useAction } from "../ui/action";
import { CategoryLabel, Shape } from "../ui/Category";
import { Dialog } from "../ui/Dialog";
import { positionAtHand } from "../ui/position";
import type { Subject } from "./subject";

/** A triage that arrives this shortly before a tap was not read by whoever tapped. */
const READING_MS = 700;
const MOST_REPLACED = 100;

export interface TriageOptions {
  /** The device is where the victim is, so its position is theirs. */
  atVictim?: boolean;
  onSaved?: (events: string[]) => void;
}

export type Grounds = Omit<DataOf["triaged"], "category" | "replaces">;

/**
 * Saving a category over those that are in sight. `triage` asks first about a death: render
 * `confirmation` beside the buttons. `save` is for a tap that is itself the confirmation.
 */
export function useTriage({ scene, tag }: Subject, { atVictim, onSaved }: TriageOptions) {
  const victim = scene.replica.victim(tag);
  // The earlier ones too: a chain breaks where an event in its middle never arrives.
  const earlier = ofKind(scene.replica.history(tag), "triaged").slice(-MOST_REPLACED);
  const inSight = [...new Set([...(victim?.heads ?? []), ...earlier.map((event) => event.id)])];
  const seen = useRef(inSight);
  useEffect(() => {
    const timer = setTimeout(() => (seen.current = inSight), READING_MS);
    return () => clearTimeout(timer);
  }, [inSight.join()]);

  const { run } = useAction();
  const dying = useSignal<Grounds | null>(null);

  const save = (category: Verdict, grounds: Grounds) =>
    run(async () => {
      dying.value = null;
      const data = { category, replaces: seen.current, ...grounds };
      const statements: Statement[] = [{ kind: "triaged", data }];
      const position = atVictim && (victim?.lat ?? null) === null && positionAtHand();
      if (position) statements.push({ kind: "moved", data: position });
      const events = await record(scene, tag, statements, { onSaved });
      const own = events.filter((id) => scene.replica.peek(id)?.kind === "triaged");
      seen.current = [...data.replaces, ...own];
    });

  function triage(category: Verdict, grounds: Grounds = {}): void {
    if (category === "black") dying.value = grounds;
    else void save(category, grounds);
  }

  const grounds = dying.value;
  const confirmation = grounds && (
    <Dialog title={t("Record {tag} as dead?", { tag })} onClose={() => (dying.value = null)}>
      {victim?.triaged_at && (
        <p class="row">
          {t("At present:")} <CategoryLabel of={victim.category} />
        </p>
      )}
      <button
        type="button"
        class="verdict filled"
        data-category="black"
        onClick={() => save("black", grounds)}
      >
        <Shape of="black" />
        {t("Confirm dead")}
      </button>
    </Dialog>
  );
  return { triage, save, confirmation };
}
