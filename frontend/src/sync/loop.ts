import { Refused } from "../api/client";

/** What can wait lets the screen say "saved" first, which is what someone is waiting for. */
export const AFTER_PAINT_MS = 100;
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 5000;
const LONGEST_STAY_AWAY_MS = 60_000;

export interface Loop {
  /** Run again at once, or as soon as the present run ends. */
  wake(): void;
  stop(): void;
}

/**
 * Runs `work` again and again: `pauseMs` after a success, and soon after a failure. It never
 * waits for the browser's "online", since a server can come back while the Wi-Fi never left.
 */
export function keepRunning(work: (stopped: AbortSignal) => Promise<void>, pauseMs: number): Loop {
  const stopper = new AbortController();
  let woken = false;
  let endPause = () => {};
  const wake = () => {
    woken = true;
    endPause();
  };
  addEventListener("online", wake, { signal: stopper.signal });
  document.addEventListener("visibilitychange", wake, { signal: stopper.signal });

  void (async () => {
    let retryMs = FIRST_RETRY_MS;
    while (!stopper.signal.aborted) {
      woken = false;
      let waitMs = pauseMs;
      try {
        await work(stopper.signal);
        retryMs = FIRST_RETRY_MS;
      } catch (error) {
        if (error instanceof Refused && error.retryAfterMs > 0) {
          // No wake cuts this short, or each new entry would ask again.
          const awayMs = Math.min(error.retryAfterMs, LONGEST_STAY_AWAY_MS);
          await new Promise((resolve) => setTimeout(resolve, awayMs));
        }
        // Uneven, so that a hundred tablets do not return to a restarted server in step.
        waitMs = retryMs * (0.5 + Math.random() / 2);
        retryMs = Math.min(retryMs * 2, LONGEST_RETRY_MS);
      }
      if (woken) continue;
      await new Promise<void>((resolve) => {
        endPause = resolve;
        setTimeout(resolve, waitMs);
      });
    }
  })();

  return { wake, stop: () => stopper.abort() };
}
