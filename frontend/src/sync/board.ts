/** Boards: sockets that give the present state of things, as rows by id in named sections. */

import { type Signal, signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { keepRunning } from "./loop";
import { listen } from "./socket";

type Row = { id: string };
type Sections<S> = { [Name in keyof S]: Row[] };

export interface BoardMessage<S> {
  now: string;
  /** It has every row. Otherwise only those that changed. */
  whole: boolean;
  rows: Partial<S>;
  gone: { [Name in keyof S]?: string[] };
}

/** "stale": cut off from the server. The rows are the last that came, if any did. */
export type Board<S> = {
  link: "connecting" | "live" | "stale";
  rows?: S;
  /** The server's clock less this device's, when the rows came. */
  offsetMs?: number;
};

/** Whatever did not change stays the same object, so that it is not drawn again. */
export function applied<S extends Sections<S>>(before: S | undefined, message: BoardMessage<S>): S {
  if (message.whole || !before) return message.rows as S;
  let after = before;
  for (const name of Object.keys(before) as (keyof S)[]) {
    const [changed, gone] = [message.rows[name] ?? [], message.gone[name] ?? []];
    if (changed.length + gone.length === 0) continue;
    const rows = new Map([...before[name], ...changed].map((row) => [row.id, row]));
    for (const id of gone) rows.delete(id);
    after = { ...after, [name]: [...rows.values()] };
  }
  return after;
}

/** So that one screen hands a board to the next without a blank moment. */
const LINGER_MS = 1000;
const UNOPENED = { link: "connecting" } as const;
const followed = new Map<string, { board: Signal<unknown>; users: number; stop(): void }>();

function open<S extends Sections<S>>(path: string) {
  const board = signal<Board<S>>(UNOPENED);
  function take(message: BoardMessage<S>): boolean {
    const rows = applied(board.peek().rows, message);
    if (message.whole || rows !== board.peek().rows) {
      board.value = { link: "live", rows, offsetMs: Date.parse(message.now) - Date.now() };
    }
    return true;
  }
  const { stop } = keepRunning(async (stopped) => {
    try {
      await listen(path, take, stopped);
    } finally {
      if (board.peek().link !== "stale") board.value = { ...board.peek(), link: "stale" };
    }
  }, 1000);
  return { board, users: 0, stop };
}

/** The board at `path`, for as long as a component shows it. All who do share one socket. */
export function useBoard<S extends Sections<S>>(path: string | null): Board<S> {
  const [, redraw] = useState({});
  useEffect(() => {
    if (!path) return;
    const shared = followed.get(path) ?? open<S>(path);
    followed.set(path, shared);
    shared.users++;
    redraw({});
    return () => {
      setTimeout(() => {
        if (--shared.users > 0) return;
        shared.stop();
        followed.delete(path);
      }, LINGER_MS);
    };
  }, [path]);
  return (followed.get(path ?? "")?.board.value as Board<S> | undefined) ?? UNOPENED;
}
