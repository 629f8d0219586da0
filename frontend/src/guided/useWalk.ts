import { useState } from "preact/hooks";
import { DEFAULTS } from "../domain/logbook";
import { type Answer, assess, type Findings } from "../domain/protocol";
import { recall, remember } from "../sync/remembered";
import type { Subject } from "../victim/subject";
import type { Grounds } from "../victim/useTriage";
import { protocolNamed } from "./library";

/** A victim who is scanned again later than this is examined afresh. */
const FRESH_MS = 5 * 60_000;

interface Draft {
  /** Fixed by the first answer, so that a commander's new choice cannot change it halfway. */
  protocol: string;
  answers: Findings;
  at: number;
}

export type Walk = NonNullable<ReturnType<typeof useWalk>>;

/** One victim's way through a protocol. It outlives a reload. Null with no protocol at hand. */
export function useWalk({ scene, tag }: Subject) {
  const key = `draft:guided:${scene.id}:${tag}`;
  const [draft, setDraft] = useState(() => {
    const kept = recall<Draft | undefined>(key, undefined);
    return kept && Math.abs(Date.now() - kept.at) < FRESH_MS ? kept : undefined;
  });
  const usual =
    protocolNamed(scene.logbook.settings.value.protocol) ?? protocolNamed(DEFAULTS.protocol);
  const protocol = protocolNamed(draft?.protocol ?? null) ?? usual;
  if (!protocol || !usual) return null;

  function keep(changed?: Draft): void {
    setDraft(changed);
    remember(key, changed);
  }
  const change = (answers: Findings, name = protocol.name) =>
    keep({ protocol: name, answers, at: Date.now() });

  // Only answers on the present path are carried on: others would skip a question unseen.
  const { given, ...outcome } = assess(protocol, draft?.answers ?? {});
  const answered = Object.keys(given).length;
  const grounds: Grounds = {
    protocol: protocol.name,
    protocol_version: protocol.version,
    proposed: outcome.category ?? "white",
    findings: given,
  };
  return {
    protocol,
    usual,
    outcome,
    answered,
    grounds: answered > 0 ? grounds : {},
    answer: ({ name, value }: Answer) => change({ ...given, [name]: value }),
    back: () => change(Object.fromEntries(Object.entries(given).slice(0, -1))),
    switchTo: (name: string) => change(given, name),
    finish: () => keep(undefined),
  };
}
