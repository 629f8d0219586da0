import { ofKind, retractedIds } from "../domain/events";
import type { Zone } from "../domain/logbook";
import { t } from "../i18n";
import { enqueueNew } from "../sync/outbox";
import { recordForScene } from "../sync/record";
import { toRelay } from "../sync/rescue";
import type { Scene } from "../sync/scene";
import { session } from "../sync/session";

/** A victim's zone is a name, so the move that brought each one there is recorded anew. */
export async function renameZone(scene: Scene, was: string, zone: Zone): Promise<void> {
  if (!session.value) throw new Error(t("Sign in first."));
  const origin = { author: session.value.name, device: session.value.device };
  const arrivals = scene.replica.victims.value
    .filter((victim) => victim.zone === was)
    .flatMap(({ id }) => {
      const retracted = retractedIds(scene.replica.family(id));
      const moves = ofKind(scene.replica.history(id), "moved");
      return moves.findLast((move) => move.data.zone === was && !retracted.has(move.id)) ?? [];
    });
  await enqueueNew(
    arrivals.map(({ victim, at }) =>
      toRelay(scene.id, {
        id: crypto.randomUUID(),
        kind: "moved",
        victim,
        // Dated now, it would overrule a later move that still waits on a tablet.
        at: new Date(Date.parse(at) + 1).toISOString(),
        data: { zone: zone.name },
        offset_s: 0,
        origin,
      }),
    ),
  );
  await recordForScene(
    scene,
    { kind: "zoned", data: { name: was, removed: true } },
    { kind: "zoned", data: zone },
  );
}
