import { type Signal, useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { keysFrom, remembered } from "../sync/remembered";
import { serverNow } from "../sync/serverClock";
import type { Bound } from "./Form";
import { now } from "./time";

const PREFIX = "draft:";

export interface Draft<Values> {
  edits: Partial<Values>;
  /** What each edited field held when it was first touched. */
  over: Partial<Values>;
  /** Of the last edit. */
  at: number;
}

const drafts = new Map<string, Signal<unknown>>();

/** One signal for each name, so that a form which is opened again hears of a save under way. */
export function draftNamed<Values>(name: string) {
  if (!drafts.has(name)) drafts.set(name, remembered(PREFIX + name, undefined));
  return drafts.get(name) as Signal<Draft<Values> | undefined>;
}

export function draftNames(): string[] {
  const stored = keysFrom(PREFIX).map((key) => key.slice(PREFIX.length));
  // With the storage full, a draft is only in memory.
  return [...new Set([...stored, ...drafts.keys()])].filter(
    (name) => draftNamed(name).value?.edits,
  );
}

/**
 * A form's state: what was edited, over `present`. Fields that nobody touched follow `present`
 * as it changes. With a `name`, the edits come back after a reload. Those that have lain for
 * `freshMs` leave the form for a draft of their own, `name:at`, which no new entry replaces.
 */
export function useFields<Values extends object>(present: Values, name?: string, freshMs?: number) {
  const unnamed = useSignal<Draft<Values> | undefined>(undefined);
  const draft = name ? draftNamed<Values>(name) : unnamed;
  const isStale = () => !!freshMs && !!draft.value && Math.abs(now() - draft.value.at) > freshMs;
  const edits: Partial<Values> = (!isStale() && draft.value?.edits) || {};
  const values = { ...present, ...edits };

  function setStaleAside(): void {
    if (!draft.value || !isStale()) return;
    draftNamed(`${name}:${draft.value.at}`).value = draft.value;
    draft.value = undefined;
  }
  useLayoutEffect(setStaleAside);

  function edit(changes: Partial<Values>): void {
    setStaleAside();
    const before = draft.value;
    const fields = Object.keys(changes) as (keyof Values)[];
    // A form that only puts its focus back has not been edited, and must not seem fresher.
    if (before && fields.every((field) => before.edits[field] === changes[field])) return;
    const held = Object.fromEntries(fields.map((field) => [field, present[field]]));
    draft.value = {
      edits: { ...before?.edits, ...changes },
      over: { ...(held as Partial<Values>), ...before?.over },
      at: serverNow(),
    };
  }

  return {
    values,
    edits,
    edit,
    clear: () => {
      draft.value = undefined;
    },
    bind: <Name extends keyof Values>(field: Name): Bound<Values[Name]> => ({
      value: values[field],
      onValue: (value) => edit({ [field]: value } as unknown as Partial<Values>),
    }),
  };
}
