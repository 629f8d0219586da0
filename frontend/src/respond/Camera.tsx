import { useSignal } from "@preact/signals";
import { CameraOff, Flashlight } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { acquireCamera, isNewSighting, readCode, releaseCamera } from "./scanner";

const BETWEEN_FRAMES_MS = 100;

type Torch = MediaTrackConstraintSet & { torch?: boolean };

export function Camera({ hint, onCode }: { hint: string; onCode: (text: string) => void }) {
  const video = useRef<HTMLVideoElement>(null);
  const handler = useRef(onCode);
  handler.current = onCode;
  const broken = useSignal(false);
  const torch = useSignal<{ track: MediaStreamTrack; on: boolean } | null>(null);

  useEffect(() => {
    const element = video.current;
    if (!element) return;
    let shown = true;
    async function scan(element: HTMLVideoElement): Promise<void> {
      while (shown) {
        // The system takes the camera away when the screen locks or another app wants it.
        if (!(element.srcObject as MediaStream | null)?.active && !document.hidden) {
          const stream = await acquireCamera();
          element.srcObject = stream;
          const [track] = stream.getVideoTracks();
          if (track && (track.getCapabilities?.() as Torch)?.torch) {
            torch.value = { track, on: Boolean((track.getSettings() as Torch).torch) };
          }
        }
        if (element.readyState >= element.HAVE_CURRENT_DATA && !document.hidden) {
          const code = await readCode(element);
          if (shown && isNewSighting(code)) handler.current(code);
        }
        await new Promise((resolve) => setTimeout(resolve, BETWEEN_FRAMES_MS));
      }
    }
    scan(element).catch(() => (broken.value = true));
    return () => {
      shown = false;
      releaseCamera();
    };
  }, [broken.value]);

  async function switchTorch(track: MediaStreamTrack, on: boolean): Promise<void> {
    await track.applyConstraints({ advanced: [{ torch: on } as Torch] });
    torch.value = { track, on };
  }

  if (broken.value) {
    return (
      <div class="camera broken">
        <CameraOff size={48} strokeWidth={1.5} />
        <p>{t("The camera is blocked or missing. Type instead, or allow it in the browser.")}</p>
        <Button onPress={() => (broken.value = false)}>{t("Try the camera again")}</Button>
      </div>
    );
  }
  const light = torch.value;
  return (
    <div class="camera">
      <video ref={video} autoplay muted playsInline aria-label={t("Camera")} />
      <div class="aim" />
      <p class="hint">{hint}</p>
      {light && (
        <Button
          icon={Flashlight}
          label={t("Torch")}
          pressed={light.on}
          onPress={() => switchTorch(light.track, !light.on)}
        />
      )}
    </div>
  );
}
