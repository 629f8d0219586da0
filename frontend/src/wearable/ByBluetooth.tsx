import { Bluetooth } from "lucide-preact";
import { wearableCode } from "../domain/tagIds";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import { hasBluetooth } from "./bluetooth";
import { chooseTag } from "./relay";

/** In place of a scan: it gives the code that is on the chosen tag's label. */
export function ByBluetooth({ scene, onCode }: { scene: Scene; onCode: (code: string) => void }) {
  async function choose(): Promise<void> {
    if (scene.link.value !== "live") {
      throw new Error(t("Bluetooth needs the server. Scan the tag's QR code instead."));
    }
    const wearable = await chooseTag();
    if (!wearable) return;
    // Unlike a scan, a choice from a list may be of a tag across the room.
    if (wearable.incident_id && wearable.incident_id !== scene.id) {
      throw new Error(t("Tag {tag} still belongs to another incident.", { tag: wearable.id }));
    }
    onCode(wearableCode(wearable.id));
  }
  if (!hasBluetooth()) return null;
  return (
    <Button icon={Bluetooth} onPress={choose}>
      Bluetooth
    </Button>
  );
}
