import { useSignal } from "@preact/signals";
import { ImageOff } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { t } from "../i18n";
import { keptPhoto } from "../sync/photos";
import { scene } from "../sync/scene";
import { keptThumbnail } from "../sync/thumbnails";

const LOOK_AGAIN_MS = 10_000;

type Props = { id: string; full?: boolean };

/** Keyed, so that one victim's photo never lingers beside the next one's ID. */
export function Picture(props: Props) {
  return <BestCopy key={props.id} {...props} />;
}

function BestCopy({ id, full }: Props) {
  const sources = useSignal<string[] | null>(null);
  const failures = useSignal(0);
  const live = scene.value?.link.value === "live";
  useEffect(() => {
    failures.value = 0;
  }, [live]);
  useEffect(() => {
    const found = sourcesOf({ id, full });
    void found.then((addresses) => (sources.value = addresses));
    return () => void found.then((addresses) => addresses.map(URL.revokeObjectURL));
  }, [id, full]);

  // An uplink brings a photo some time after its entry.
  const isMissing = failures.value === sources.value?.length;
  useEffect(() => {
    if (!isMissing || !live) return;
    const timer = setTimeout(() => (failures.value = 0), LOOK_AGAIN_MS);
    return () => clearTimeout(timer);
  }, [isMissing, live]);

  const size = full ? "picture full" : "picture";
  if (!sources.value) return <span class={size} />;
  const source = sources.value[failures.value];
  if (!source) {
    return (
      <span class={size} role="img" aria-label={t("The photo needs the network")}>
        <ImageOff />
      </span>
    );
  }
  return (
    <img
      class={size}
      src={source}
      alt={t("The victim")}
      loading="lazy"
      onError={() => failures.value++}
    />
  );
}

/** The best first. A photo that this device took shows before it is sent. */
async function sourcesOf({ id, full }: Props): Promise<string[]> {
  const own = await keptPhoto(id).catch(() => null);
  if (own) return [URL.createObjectURL(own)];
  const thumbnail = await keptThumbnail(id).catch(() => null);
  const small = thumbnail ? URL.createObjectURL(thumbnail) : `/api/v1/images/${id}/thumbnail`;
  return full ? [`/api/v1/images/${id}`, small] : [small];
}
