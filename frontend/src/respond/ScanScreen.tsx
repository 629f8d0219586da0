import { useSignal } from "@preact/signals";
import { Keyboard, Layers, UserRoundPlus } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { useLocation } from "preact-iso";
import { untaggedId } from "../domain/tagIds";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import { LeftUnsaved } from "../victim/drafts";
import { ByBluetooth } from "../wearable/ByBluetooth";
import { batch } from "./batch";
import { Camera } from "./Camera";
import { LastTriage } from "./LastTriage";
import { Missed } from "./Missed";
import { forgetReception, isReceiving, Receiving } from "./Receiving";
import { TypeId } from "./TypeId";

export function ScanScreen({ scene, onCode }: { scene: Scene; onCode: (text: string) => void }) {
  const typing = useSignal(false);
  const { route } = useLocation();
  useEffect(() => forgetReception, []);
  function startBatch(): void {
    batch.value = null; // One that was left unfinished must not take the next tag by surprise.
    route(`/respond/${scene.id}/batch`);
  }
  return (
    <>
      <Missed scene={scene} />
      <LeftUnsaved />
      {isReceiving() ? <Receiving scene={scene} /> : <LastTriage scene={scene} />}
      <Camera hint={t("Point at a tag")} onCode={(code) => typing.value || onCode(code)} />
      <div class="scan-tools">
        <Button icon={Keyboard} onPress={() => (typing.value = true)}>
          {t("Type ID")}
        </Button>
        <Button
          icon={UserRoundPlus}
          onPress={() => onCode(untaggedId(crypto.getRandomValues(new Uint8Array(10))))}
        >
          {t("No tag")}
        </Button>
        <Button icon={Layers} onPress={startBatch}>
          {t("Batch")}
        </Button>
        <ByBluetooth scene={scene} onCode={onCode} />
      </div>
      {typing.value && (
        <TypeId
          find={(tag) => scene.replica.victim(tag)}
          onTag={onCode}
          onClose={() => (typing.value = false)}
        />
      )}
    </>
  );
}
