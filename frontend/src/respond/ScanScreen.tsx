import { useSignal } from "@preact/signals";
import { Keyboard, UserRoundPlus } from "lucide-preact";
import { untaggedId } from "../domain/tagIds";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import { Camera } from "./Camera";
import { LastTriage } from "./LastTriage";
import { TypeId } from "./TypeId";

export function ScanScreen({ scene, onCode }: { scene: Scene; onCode: (text: string) => void }) {
  const typing = useSignal(false);
  return (
    <>
      <LastTriage scene={scene} />
      <Camera hint={t("Point at a tag")} onCode={(code) => typing.value || onCode(code)} />
      <div class="pair large">
        <Button icon={Keyboard} onPress={() => (typing.value = true)}>
          {t("Type ID")}
        </Button>
        <Button
          icon={UserRoundPlus}
          onPress={() => onCode(untaggedId(crypto.getRandomValues(new Uint8Array(10))))}
        >
          {t("No tag")}
        </Button>
      </div>
      {typing.value && (
        <TypeId scene={scene} onTag={onCode} onClose={() => (typing.value = false)} />
      )}
    </>
  );
}
