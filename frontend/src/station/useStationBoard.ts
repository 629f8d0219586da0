import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { type Board, useBoard } from "../sync/board";
import { isTurnedAway } from "../sync/deedSender";
import { keepRunning } from "../sync/loop";
import { serverNow } from "../sync/serverClock";
import { notePosting, stationLink } from "../sync/station";
import { keepAwake } from "../ui/wakeLock";

const ASK_AGAIN_MS = 10_000;

interface Station {
  id: string;
  socket: string;
  /** A refused socket does not say why. This request does, also of a sign-in that has ended. */
  ask: () => Promise<unknown>;
  /** When the board was last heard of before this page opened. */
  heardMs?: number;
}

/** A station's board, with its link shown in the status bar and the screen kept on. */
export function useStationBoard<S extends { [Name in keyof S]: { id: string }[] }>(
  station: Station,
): Board<S> & { refusal: string | null } {
  const board = useBoard<S>(station.socket);
  const refusal = useSignal<string | null>(null);
  const { id, heardMs } = station;

  useEffect(() => {
    const before = stationLink.peek();
    const heardAt = before?.link === "live" ? serverNow() : (before?.heardAt ?? heardMs);
    stationLink.value = { id, link: board.link === "stale" ? "offline" : board.link, heardAt };
  }, [board.link, heardMs !== undefined]);
  useEffect(() => () => (stationLink.value = null), []);
  useEffect(keepAwake, []);

  useEffect(() => {
    refusal.value = null;
    if (board.link !== "stale") return;
    return keepRunning(async () => {
      await station.ask().catch((error) => {
        if (!isTurnedAway(error)) return;
        refusal.value = error.message;
        // Or the start page would lead straight back here.
        notePosting({});
      });
    }, ASK_AGAIN_MS).stop;
  }, [board.link]);

  return { ...board, refusal: refusal.value };
}
