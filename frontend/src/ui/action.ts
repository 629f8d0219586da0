import { signal, useSignal } from "@preact/signals";

/** The last action that failed. It stays on the screen until dismissed or until one succeeds. */
export const failure = signal<string | null>(null);

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** Runs one thing at a time, so that a second tap does nothing, and never hides a failure. */
export function useAction(report = failure) {
  const busy = useSignal(false);
  async function run(work: () => unknown): Promise<void> {
    if (busy.peek()) return;
    busy.value = true;
    try {
      await work();
      report.value = null;
    } catch (error) {
      report.value = messageOf(error);
    } finally {
      busy.value = false;
    }
  }
  return { run, busy };
}
