import { signal } from "@preact/signals";
import { t } from "../i18n";
import { serverNow } from "../sync/serverClock";

const tick = signal(0);
setInterval(() => tick.value++, 5000);

/** The server's time. Whatever reads it is drawn again every few seconds. */
export function now(): number {
  tick.value;
  return serverNow();
}

export function duration(ms: number): string {
  const minutes = Math.floor(Math.max(0, ms) / 60_000);
  if (minutes < 1) return t("{seconds} s", { seconds: Math.max(0, Math.floor(ms / 1000)) });
  if (minutes < 60) return t("{minutes} min", { minutes });
  if (minutes >= 48 * 60) return t("{days} d", { days: Math.floor(minutes / 1440) });
  const hours = Math.floor(minutes / 60);
  if (minutes % 60 === 0) return t("{hours} h", { hours });
  return t("{hours} h {minutes} min", { hours, minutes: minutes % 60 });
}

export function ago(at: string | number): string {
  const ms = now() - new Date(at).getTime();
  return ms < 10_000 ? t("just now") : t("{duration} ago", { duration: duration(ms) });
}

export function Ago({ at }: { at: string }) {
  return (
    <time dateTime={at} title={dateAndTime(at)}>
      {ago(at)}
    </time>
  );
}

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });
const DATE_AND_TIME = new Intl.DateTimeFormat(undefined, {
  dateStyle: "medium",
  timeStyle: "short",
  hourCycle: "h23",
});

export const timeOfDay = (at: string): string => TIME.format(new Date(at));
export const dateAndTime = (at: string): string => DATE_AND_TIME.format(new Date(at));
