import { signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";

/** A browser refuses sound and vibration until someone has touched the page. */
export const mayChime = signal(false);
for (const type of ["click", "keyup"]) {
  globalThis.addEventListener?.(type, () => (mayChime.value = true), { once: true, capture: true });
}

let audio: AudioContext | undefined;

export function chime(): void {
  navigator.vibrate?.([200, 100, 200]);
  audio ??= new AudioContext();
  void audio.resume(); // A phone suspends it for a call, or when the screen locks.
  for (const delay of [0, 0.25]) {
    const tone = new OscillatorNode(audio, { frequency: 880 });
    tone.connect(new GainNode(audio, { gain: 0.2 })).connect(audio.destination);
    tone.start(audio.currentTime + delay);
    tone.stop(audio.currentTime + delay + 0.15);
  }
}

/** Chimes when a key is new, and then every `againMs` for as long as there are any. */
export function useChime(keys: readonly string[], againMs: number): void {
  const heard = useRef<readonly string[]>([]);
  useEffect(() => {
    const isNew = keys.some((key) => !heard.current.includes(key));
    heard.current = keys;
    if (keys.length === 0 || !mayChime.value) return;
    if (isNew) chime();
    const timer = setInterval(chime, againMs);
    return () => clearInterval(timer);
  }, [keys.join(), mayChime.value]);
}
