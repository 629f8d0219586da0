import { computed, signal } from "@preact/signals";
import { language, t } from "../i18n";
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

const formats = computed(() => {
  // The device's own region where it speaks the chosen language, for its order of day and month.
  const locale =
    navigator.languages.find((own) => own.startsWith(language.value)) ?? language.value;
  const format = (options: Intl.DateTimeFormatOptions) =>
    new Intl.DateTimeFormat(locale, { hourCycle: "h23", ...options });
  return {
    time: format({ timeStyle: "medium" }),
    minute: format({ timeStyle: "short" }),
    full: format({ dateStyle: "medium", timeStyle: "short" }),
    exact: format({ dateStyle: "medium", timeStyle: "medium" }),
    offset: format({ timeZoneName: "shortOffset" }),
  };
});

const HOUR_MS = 3_600_000;

/** When the clocks go back an hour comes twice, and only the offset tells the two apart. */
function told(format: Intl.DateTimeFormat, at: string | number): string {
  const ms = new Date(at).getTime();
  const offsetAt = (hours: number) => new Date(ms + hours * HOUR_MS).getTimezoneOffset();
  if (offsetAt(-1) >= offsetAt(1)) return format.format(ms);
  const offset = formats.value.offset.formatToParts(ms).find(({ type }) => type === "timeZoneName");
  return `${format.format(ms)} ${offset?.value}`;
}

export const timeOfDay = (at: string | number): string => told(formats.value.time, at);
export const hourAndMinute = (at: string | number): string => told(formats.value.minute, at);
export const dateAndTime = (at: string | number): string => told(formats.value.full, at);
export const dateAndSecond = (at: string | number): string => told(formats.value.exact, at);
