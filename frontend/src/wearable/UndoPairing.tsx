import { useLocation } from "preact-iso";
import { retractedIds } from "../domain/events";
import { withdraw } from "../sync/record";
import { useAction } from "../ui/action";
import type { Subject } from "../victim/subject";
import { mayUndo, Undo } from "../victim/Undo";
import { justPaired } from "./pairing";

/** For as long as the pairing is all that is known of the victim. */
export function UndoPairing({ scene, tag, home }: Subject & { home: string }) {
  const { route } = useLocation();
  const { run } = useAction();
  const entry = justPaired.value;
  if (entry?.tag !== tag || !mayUndo(scene, entry)) return null;

  const retracted = retractedIds(scene.replica.family(tag));
  const standing = scene.replica
    .history(tag)
    .filter(({ id, kind }) => kind !== "retracted" && !retracted.has(id));
  // A tag with dynamic IDs is linked by the server to an ID for this victim, which goes too.
  const links = standing.filter((e) => e.kind === "linked" && scene.tagReports.makerOf(e));
  const events = [...entry.events, ...links.map(({ id }) => id)];
  if (standing.some(({ id }) => !events.includes(id))) return null;

  async function finish(): Promise<void> {
    for (const { victim } of links) await withdraw(scene, victim);
    route(home, true);
  }
  return <Undo scene={scene} entry={{ tag, events }} onUndone={() => run(finish)} />;
}
