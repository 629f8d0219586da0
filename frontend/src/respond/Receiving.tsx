import { signal } from "@preact/signals";
import { Check, X } from "lucide-preact";
import { Collector, type Progress } from "../domain/handover";
import { t } from "../i18n";
import { takeOver } from "../sync/handover";
import type { Scene } from "../sync/scene";
import { messageOf } from "../ui/action";
import { Button } from "../ui/Button";
import { Glance } from "../victim/Glance";

interface Reception {
  progress?: Progress;
  /** Once the record is on this device's disk. */
  tag?: string;
  problem?: string;
}

const reception = signal<Reception | null>(null);
let collector: Collector | undefined;
/** Their codes go on cycling in front of the camera after the last was read. */
const finished = new Set<string>();

export function forgetReception(): void {
  reception.value = null;
  collector = undefined;
  finished.clear();
}

export async function receive(scene: Scene, frame: string): Promise<void> {
  if (collector?.incident !== scene.id) collector = new Collector(scene.id);
  let progress: Progress | undefined;
  try {
    progress = collector.add(frame);
    if (finished.has(progress.digest)) return;
    const before = reception.value;
    // A refusal stays in sight while the same codes are read again.
    const isRetry = before?.progress?.digest === progress.digest;
    reception.value = { progress, problem: isRetry ? before?.problem : undefined };
    if (!progress.read.every(Boolean)) return;
    finished.add(progress.digest);
    const handover = await collector.take(progress.digest);
    await takeOver(scene, handover);
    reception.value = { tag: handover.tag };
    navigator.vibrate?.(200);
  } catch (error) {
    if (progress) finished.delete(progress.digest);
    reception.value = { progress, problem: messageOf(error) };
  }
}

export const isReceiving = (): boolean => reception.value !== null;

/** How far a handover has been read, and then whose record it was. */
export function Receiving({ scene }: { scene: Scene }) {
  const { progress, tag, problem } = reception.value ?? {};
  const victim = tag && scene.replica.victim(tag);
  const [read, count] = [progress?.read.filter(Boolean).length, progress?.read.length];
  return (
    <section class={`card receiving ${problem ? "urgent" : ""}`} aria-label={t("Handover")}>
      <p class="scan-outcome" role="status">
        {tag && <Check />}
        {tag
          ? t("Record received, without photos")
          : (problem ??
            t("Receiving a record: {read} of {count} codes", {
              read: read ?? 0,
              count: count ?? 0,
            }))}
      </p>
      <Button look="quiet" icon={X} label={t("Dismiss")} onPress={forgetReception} />
      {progress && !problem && <progress value={read} max={count} aria-label={t("Codes read")} />}
      {victim && (
        <a class="row" href={`/respond/${scene.id}/victims/${tag}`}>
          <Glance victim={victim} />
        </a>
      )}
    </section>
  );
}
