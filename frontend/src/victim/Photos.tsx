import { useSignal } from "@preact/signals";
import { Camera } from "lucide-preact";
import { t } from "../i18n";
import { addPhoto } from "../sync/photos";
import { FileButton } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { Picture } from "./Picture";
import { mayRecord, type Subject } from "./subject";

export function Photos({ scene, tag }: Subject) {
  const images = scene.replica.victim(tag)?.images ?? [];
  const enlarged = useSignal<string | null>(null);
  return (
    <section class="card stack">
      <div class="row">
        <h3 class="grow">{images.length > 0 ? t("Photos") : t("No photos")}</h3>
        {mayRecord(scene) && (
          <FileButton
            icon={Camera}
            accept="image/*"
            capture="environment"
            onFile={(file) => addPhoto(scene, tag, file)}
          >
            {t("Add a photo")}
          </FileButton>
        )}
      </div>
      {images.length > 0 && (
        <div class="gallery">
          {images.map((id) => (
            <button
              key={id}
              type="button"
              aria-label={t("Enlarge")}
              onClick={() => (enlarged.value = id)}
            >
              <Picture id={id} />
            </button>
          ))}
        </div>
      )}
      {enlarged.value && (
        <Dialog title={tag} onClose={() => (enlarged.value = null)}>
          <Picture id={enlarged.value} full />
        </Dialog>
      )}
    </section>
  );
}
