import { useSignal } from "@preact/signals";
import { Check, Equal, Keyboard, MapPin, TriangleAlert, Undo2 } from "lucide-preact";
import { useRef } from "preact/hooks";
import { useLocation } from "preact-iso";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { failure, messageOf } from "../ui/action";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { asOptions, Choice } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { Glance } from "../victim/Glance";
import { VerdictButton } from "../victim/Triage";
import { isTakenBack, Undo } from "../victim/Undo";
import { readScan } from "../wearable/pairing";
import { addToBatch, type Batch, batch, type Target } from "./batch";
import { Camera } from "./Camera";
import { useKeyboardScanner } from "./keyboardScanner";
import { Missed, markMissed } from "./Missed";
import { TypeId } from "./TypeId";

const OFFERED = ["red", "yellow", "green", "silver", "blue"] as const;

type Outcome = { tag: string; is: "saved" | "same" | "conflict" | "undone" };

export function BatchScreen({ scene }: { scene: Scene }) {
  if (batch.value?.incident === scene.id) return <Scanning scene={scene} {...batch.value} />;
  const start = (target: Target) => (batch.value = { incident: scene.id, target, changed: [] });
  const zones = scene.logbook.zones.value.map(({ name }) => name);
  return (
    <>
      <h2>{t("Scan many tags into one category")}</h2>
      <div class="pair batch-targets">
        {OFFERED.map((category) => (
          <VerdictButton key={category} of={category} onPress={() => start({ category })} />
        ))}
      </div>
      <p class="muted">
        {t("A batch never lowers a category. Where it disagrees, it leaves a conflict to settle.")}
      </p>
      {zones.length > 0 && (
        <div class="in-pairs">
          <Choice
            label={t("Or into one zone")}
            options={asOptions(zones)}
            value={null}
            onValue={(zone) => start({ zone })}
          />
        </div>
      )}
    </>
  );
}

function Scanning({ scene, target, changed }: Batch & { scene: Scene }) {
  const { route } = useLocation();
  const typing = useSignal(false);
  const outcome = useSignal<Outcome | null>(null);

  // In turn: a scan that comes while the last is being saved is neither dropped nor judged early.
  const queue = useRef(Promise.resolve());
  function inTurn(work: () => Promise<Outcome>): Promise<void> {
    queue.current = queue.current.then(async () => {
      try {
        outcome.value = await work();
        failure.value = null;
      } catch (error) {
        outcome.value = null;
        failure.value = messageOf(error);
      }
      navigator.vibrate?.(outcome.value?.is === "saved" ? 40 : [80, 80, 80]);
    });
    return queue.current;
  }

  const take = (code: string) =>
    inTurn(async () => {
      typing.value = false;
      const tag = readScan(scene, code);
      if (!tag) throw new Error(t("That code is not a tag."));
      const isAdded = await addToBatch(scene, tag).catch((error) => {
        markMissed(scene, tag, true);
        throw error;
      });
      markMissed(scene, tag, false);
      if (!isAdded) return { tag, is: "same" };
      const disagrees = "category" in target && scene.replica.victim(tag)?.conflict;
      return { tag, is: disagrees ? "conflict" : "saved" };
    });
  useKeyboardScanner(take, { alone: true });

  const standing = changed.filter((entry) => !isTakenBack(scene, entry));
  const last = standing.at(-1);
  const isZoneGone =
    "zone" in target && !scene.logbook.zones.value.some(({ name }) => name === target.zone);
  return (
    <>
      <section class="row batch-head" aria-label={t("Batch")}>
        {"category" in target ? (
          <CategoryLabel of={target.category} filled />
        ) : (
          <h2>
            <MapPin /> {target.zone}
          </h2>
        )}
        <strong>{t("Tags: {count}", { count: standing.length })}</strong>
      </section>
      {isZoneGone && (
        <Notice>{t("This zone was renamed or removed. Finish, and choose a zone again.")}</Notice>
      )}
      <Missed scene={scene} />
      <Camera hint={t("Point at each tag in turn")} onCode={(code) => typing.value || take(code)} />
      <div role="status">{outcome.value && <Feedback scene={scene} {...outcome.value} />}</div>
      {last && (
        <Undo
          scene={scene}
          entry={last}
          text={t("Undo {tag}", { tag: last.tag })}
          onUndone={() => (outcome.value = { tag: last.tag, is: "undone" })}
        />
      )}
      <div class="pair">
        <Button icon={Keyboard} onPress={() => (typing.value = true)}>
          {t("Type ID")}
        </Button>
        <Button
          look="primary"
          onPress={() => {
            route(`/respond/${scene.id}`, true);
            batch.value = null;
          }}
        >
          {t("Finish")}
        </Button>
      </div>
      {typing.value && (
        <TypeId
          find={(tag) => scene.replica.victim(tag)}
          onTag={take}
          onClose={() => (typing.value = false)}
        />
      )}
    </>
  );
}

function Feedback({ scene, tag, is }: Outcome & { scene: Scene }) {
  const victim = scene.replica.victim(tag);
  const [Icon, text] = (
    {
      saved: [Check, t("Saved on this device")],
      same: [Equal, t("Already recorded. Nothing changed.")],
      conflict: [TriangleAlert, t("It had another category. Open it to settle the conflict.")],
      undone: [Undo2, t("Taken out of the batch")],
    } as const
  )[is];
  return (
    <section
      class={`card batch-outcome ${is === "conflict" ? "urgent" : ""}`}
      aria-label={t("Last scan")}
    >
      <p class="scan-outcome">
        <Icon />
        {text}
      </p>
      {victim && !victim.withdrawn ? (
        <a class="row" href={`/respond/${scene.id}/victims/${tag}`}>
          <Glance victim={victim} />
        </a>
      ) : (
        <p class="tag-id">{tag}</p>
      )}
    </section>
  );
}
