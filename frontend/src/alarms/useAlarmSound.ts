import { useEffect, useRef } from "preact/hooks";
import type { Alarm } from "../domain/alarms";
import { remembered } from "../sync/remembered";
import { chime } from "../ui/chime";

/** In a busy incident an alarm a second would only be switched off. */
const QUIET_MS = 20_000;

export const soundOn = remembered("alarm-sound", true);

/** Sounds and vibrates when an alarm appears that was not there before. */
export function useAlarmSound(open: readonly Alarm[]): void {
  const known = useRef<Set<string>>(null);
  const soundedAt = useRef(-QUIET_MS);
  useEffect(() => {
    const before = known.current;
    known.current = new Set(open.map((alarm) => alarm.key));
    if (!before || open.every((alarm) => before.has(alarm.key)) || !soundOn.peek()) return;
    if (performance.now() - soundedAt.current < QUIET_MS) return;
    // A browser refuses both until someone has touched the page.
    if (!navigator.userActivation?.hasBeenActive) return;
    soundedAt.current = performance.now();
    chime();
  }, [open]);
}
