import "./commentary.css";
import { useSignal } from "@preact/signals";
import { ChevronLeft, ChevronRight, Pause, Play, X } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { useLocation } from "preact-iso";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { messageOf } from "../ui/action";
import { Button } from "../ui/Button";
import { spotlight } from "./spotlight";
import { type Stop, stops } from "./stops";
import { touring } from "./touring";

/** The last of eleven stops is then reached within two minutes. */
const STOP_MS = 11_000;

/** Where the tour stands, once the stop's cue has been answered. */
type Reached = { place: number } & ({ subject: string } | { trouble: string });

const end = () => (touring.value = null);

/** The demo's tour: it has each step happen, goes to the screen that shows it, and says what it is. */
export function Commentary() {
  const { route } = useLocation();
  const all = stops(touring.value ?? "");
  const wanted = useSignal(0);
  const reached = useSignal<Reached | null>(null);
  const playing = useSignal(true);
  const cued = useRef<Promise<string>[]>([]);
  const bar = useRef<HTMLElement>(null);

  useEffect(() => {
    const place = wanted.value;
    const stop = all[place] as Stop;
    // Going back shows a step again, and does not make it happen twice.
    cued.current[place] ??= give(stop);
    const isStillWanted = () => touring.peek() && wanted.peek() === place;
    cued.current[place].then(
      (subject) => {
        if (!isStillWanted()) return;
        reached.value = { place, subject };
        route(stop.path(subject));
      },
      (error) => {
        delete cued.current[place];
        if (isStillWanted()) reached.value = { place, trouble: messageOf(error) };
      },
    );
  }, [wanted.value]);

  const now = reached.value;
  const place = now?.place ?? 0;
  const stop = all[place] as Stop;
  const isLast = place === all.length - 1;
  const runs = playing.value && now?.place === wanted.value && !isLast;

  useEffect(() => {
    if (now && "subject" in now && stop.spot) return spotlight(stop.spot(now.subject));
  }, [now]);
  useEffect(() => {
    if (!runs) return;
    const timer = setTimeout(() => (wanted.value = place + 1), STOP_MS);
    return () => clearTimeout(timer);
  }, [runs, place]);
  useEffect(() => accommodate(bar.current as HTMLElement, () => (playing.value = false)), []);

  return (
    <aside class="commentary" aria-label={t("Tour")} ref={bar}>
      <div class="commentary-steps" aria-hidden="true" style={{ "--stop": `${STOP_MS}ms` }}>
        {all.map(({ title }, at) => (
          <span key={title} data-done={at <= place} data-running={runs && at === place} />
        ))}
      </div>
      <div class="commentary-words" aria-live="polite">
        <h2>
          <small>
            {place + 1}/{all.length}
          </small>{" "}
          {stop.title}
        </h2>
        <p>{now && ("subject" in now ? stop.text(now.subject) : now.trouble)}</p>
      </div>
      <div class="commentary-keys">
        <Button
          look="quiet"
          icon={ChevronLeft}
          label={t("Previous step")}
          disabled={place === 0}
          onPress={() => (wanted.value = place - 1)}
        />
        <Button
          look="quiet"
          icon={playing.value ? Pause : Play}
          label={playing.value ? t("Pause") : t("Play")}
          disabled={isLast}
          onPress={() => (playing.value = !playing.value)}
        />
        <Button
          look="quiet"
          icon={ChevronRight}
          label={t("Next step")}
          disabled={isLast}
          onPress={() => (wanted.value = place + 1)}
        />
        <Button look="quiet" icon={X} label={t("End the tour")} onPress={end} />
      </div>
    </aside>
  );
}

async function give({ cue }: Stop): Promise<string> {
  return cue ? (await call(api.POST("/api/v1/demo/cues", { body: { cue } }))).subject : "";
}

/** Keeps the bar from covering the page's end, and from taking away a screen that is being tried. */
function accommodate(bar: HTMLElement, pause: () => void): () => void {
  const { style } = document.documentElement;
  const sizes = new ResizeObserver(() =>
    style.setProperty("--commentary", `${bar.offsetHeight}px`),
  );
  sizes.observe(bar);
  const listening = new AbortController();
  for (const kind of ["pointerdown", "keydown"]) {
    const options = { signal: listening.signal, capture: true };
    addEventListener(kind, ({ target }) => bar.contains(target as Node) || pause(), options);
  }
  return () => {
    sizes.disconnect();
    listening.abort();
  };
}
