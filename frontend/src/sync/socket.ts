import type { Api } from "../api/types";

/** The server speaks at least every 10 s. A network that drops packets closes nothing. */
const SILENCE_MS = 22_000;
const CONNECT_MS = 10_000;

export type Update = Pick<Api["JournalPage"], "epoch" | "seq" | "events">;

/** Hands on each message until the socket closes, falls silent, or `onUpdate` returns false. */
export function listen<Message = Update>(
  path: string,
  onUpdate: (update: Message) => boolean,
  stopped: AbortSignal,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = new WebSocket(location.origin.replace(/^http/, "ws") + path);
    const listeners = new AbortController();
    let opened = false;
    let watchdog = setTimeout(end, CONNECT_MS);

    // Not left to `onclose`, which can take minutes on a dead link.
    function end(): void {
      clearTimeout(watchdog);
      listeners.abort();
      socket.close();
      if (opened) resolve();
      else reject(new Error("The socket did not open."));
    }
    function heard(): void {
      opened = true;
      clearTimeout(watchdog);
      watchdog = setTimeout(end, SILENCE_MS);
    }

    const until = { signal: listeners.signal };
    socket.addEventListener("open", heard, until);
    socket.addEventListener("close", end, until);
    socket.addEventListener(
      "message",
      (message) => (onUpdate(JSON.parse(message.data)) ? heard() : end()),
      until,
    );
    addEventListener("offline", end, until);
    stopped.addEventListener("abort", end, until);
  });
}
