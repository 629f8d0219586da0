import { useSignal } from "@preact/signals";
import { ChevronRight, Pause, QrCode as QrIcon } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { t } from "../i18n";
import { noteAccess } from "../sync/accessLog";
import { framesOf } from "../sync/handover";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { QrCode } from "../ui/QrCode";
import type { Subject } from "./subject";

/** Long enough for a slow camera to get two looks at each code. */
const FRAME_MS = 500;

export function HandOver({ scene, tag }: Subject) {
  // Fixed once shown: an entry that arrived meanwhile would make the other device start again.
  const frames = useSignal<string[] | null>(null);
  const victim = scene.replica.victim(tag);
  return (
    <>
      <Button
        icon={QrIcon}
        disabled={!victim || victim.withdrawn}
        onPress={async () => {
          frames.value = await framesOf(scene, tag);
          noteAccess(scene, "handed_over", [tag]);
        }}
      >
        {t("Hand over by QR code")}
      </Button>
      {frames.value && (
        <Dialog title={t("Hand over {tag}", { tag })} onClose={() => (frames.value = null)}>
          <Codes frames={frames.value} />
          <p>{t("Point the other device's scan screen at this until it has the record.")}</p>
          <p class="muted small">
            {t("Photos are not included. This device keeps the record, and still sends it.")}
          </p>
        </Dialog>
      )}
    </>
  );
}

function Codes({ frames }: { frames: string[] }) {
  const [index, paused] = [useSignal(0), useSignal(false)];
  const next = () => (index.value = (index.value + 1) % frames.length);
  useEffect(() => {
    if (paused.value) return;
    const timer = setInterval(next, FRAME_MS);
    return () => clearInterval(timer);
  }, [paused.value]);
  return (
    <div class="stack handover-codes">
      <QrCode text={frames[index.value] ?? ""} label={t("QR code of the record")} />
      {frames.length > 1 && (
        <div class="row">
          <p class="grow">
            {t("Code {number} of {count}", { number: index.value + 1, count: frames.length })}
          </p>
          {paused.value && <Button icon={ChevronRight} label={t("Next code")} onPress={next} />}
          <Button
            icon={Pause}
            label={t("Pause")}
            pressed={paused.value}
            onPress={() => (paused.value = !paused.value)}
          />
        </div>
      )}
    </div>
  );
}
