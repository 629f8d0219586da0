import { useSignal } from "@preact/signals";
import { ImageOff } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { t } from "../i18n";
import { keptPhoto } from "../sync/photos";
import { scene } from "../sync/scene";

/** From this device if it took the photo, so that it shows before it is sent. */
export function Picture({ id, full }: { id: string; full?: boolean }) {
  const source = useSignal<string | undefined>(undefined);
  const missing = useSignal(false);
  const live = scene.value?.link.value === "live";
  useEffect(() => {
    missing.value = false;
  }, [id, live]);
  useEffect(() => {
    const address = keptPhoto(id)
      .catch(() => null)
      .then((own) =>
        own ? URL.createObjectURL(own) : `/api/v1/images/${id}${full ? "" : "/thumbnail"}`,
      );
    void address.then((found) => (source.value = found));
    return () => void address.then(URL.revokeObjectURL);
  }, [id, full]);

  const size = full ? "picture full" : "picture";
  if (missing.value) {
    return (
      <span class={size} role="img" aria-label={t("The photo needs the network")}>
        <ImageOff />
      </span>
    );
  }
  if (!source.value) return <span class={size} />;
  return (
    <img
      class={size}
      src={source.value}
      alt={t("The victim")}
      loading="lazy"
      onError={() => (missing.value = true)}
    />
  );
}
