import { batch } from "@preact/signals";

type Step = (share: number) => unknown;

const running = new Map<Step, { from: number; ms: number }>();
let isAwaitingFrame = false;

/** One frame serves all, so that a fleet which moves together is drawn once. */
function frame(): void {
  const now = performance.now();
  batch(() => {
    for (const [step, { from, ms }] of running) {
      const share = Math.min(1, (now - from) / ms);
      if (share === 1) running.delete(step);
      step(share);
    }
  });
  isAwaitingFrame = running.size > 0;
  if (isAwaitingFrame) requestAnimationFrame(frame);
}

/** Steps from 0 to 1, or with no time or reduced motion straight to 1. Gives the way to stop. */
export function animate(ms: number, step: Step): () => void {
  if (!ms || document.hidden || matchMedia("(prefers-reduced-motion: reduce)").matches) step(1);
  else {
    running.set(step, { from: performance.now(), ms });
    if (!isAwaitingFrame) requestAnimationFrame(frame);
    isAwaitingFrame = true;
  }
  return () => running.delete(step);
}
