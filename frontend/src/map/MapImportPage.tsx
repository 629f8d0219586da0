import { useSignal } from "@preact/signals";
import { FileUp } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { messageOf } from "../ui/action";
import { FileButton } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { dateAndTime } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";
import { cornersOf } from "./coverage";
import { MapView } from "./MapView";
import { type MapInfo, mapInfo, refreshMapInfo } from "./tiles";
import { uploadMap } from "./upload";

type Upload = Api["MapImport"];

export function MapImportPage() {
  return (
    <Gate to="ADMINS">
      <Frame title={t("Map")}>
        <Importing />
        {mapInfo.value && <Present key={mapInfo.value.version} map={mapInfo.value} />}
      </Frame>
    </Gate>
  );
}

async function loadUpload(): Promise<Upload | null> {
  const { upload } = await call(api.GET("/api/v1/map/import"));
  await refreshMapInfo();
  return upload;
}

function Importing() {
  const { data: upload, error, reload } = useLoaded(loadUpload, 2000);
  // Until the server tells of another upload, what it says is of the one before.
  const own = useSignal<{ share: number; problem?: string; after?: string } | null>(null);
  const isBuilt = !!upload && upload.state !== "receiving" && upload.id !== own.value?.after;
  const sending = isBuilt ? null : own.value;

  async function send(file: File): Promise<void> {
    const after = upload?.id;
    try {
      await uploadMap(file, (bytes) => (own.value = { share: bytes / (file.size || 1), after }));
      own.value = { share: 1, after };
    } catch (cause) {
      own.value = { share: 0, after, problem: messageOf(cause).replace(/^\w+: /, "") };
    }
    reload();
  }
  const isBusy = upload?.state === "building" || (sending && !sending.problem);
  return (
    <section class="card stack map-import">
      <p>
        {t(
          "Download the OpenStreetMap extract of your district beforehand, for example from Geofabrik. It gives the map, addresses and road times, with no internet.",
        )}
      </p>
      {error && <Notice>{error}</Notice>}
      {sending?.problem ? (
        <Failed problem={sending.problem} />
      ) : sending ? (
        <Working text={t("Sending the file. Keep this page open.")} share={sending.share} />
      ) : (
        upload && <Outcome upload={upload} />
      )}
      {upload !== undefined && !isBusy && (
        <FileButton icon={FileUp} accept=".pbf,.osm,.gz,.bz2,.pmtiles" onFile={send}>
          {mapInfo.value ? t("Replace the map") : t("Import a map")}
        </FileButton>
      )}
      <p class="muted small">
        {t("An .osm.pbf file of up to 500 MiB. Work goes on while it is imported.")}
      </p>
    </section>
  );
}

function Outcome({ upload: { state, step, name, problem } }: { upload: Upload }) {
  if (problem) return <Failed problem={problem} />;
  if (state === "done") return <b role="status">{t("{name} was imported.", { name })}</b>;
  if (state !== "building") return null;
  const steps = {
    reading: t("Step 1 of 3: reading streets and addresses"),
    drawing: t("Step 2 of 3: drawing the map"),
    connecting: t("Step 3 of 3: preparing road times"),
    copying: t("Copying the map"),
  };
  return (
    <>
      <Working text={step ? steps[step] : t("Starting the import")} />
      <p class="muted">{t("This can take minutes. You can leave this page.")}</p>
    </>
  );
}

function Working({ text, share }: { text: string; share?: number }) {
  return (
    <>
      <b role="status">{text}</b>
      <progress key={share === undefined} value={share} aria-label={text} />
    </>
  );
}

function Failed({ problem }: { problem: string }) {
  return (
    <Notice>
      <strong>{t("The file was not imported.")}</strong> {problem}
    </Notice>
  );
}

function Present({ map }: { map: MapInfo }) {
  const corners = useMemo(() => cornersOf(map), []);
  const [west = 0, south = 0, east = 0, north = 0] = map.bounds;
  const day = dateAndTime(map.imported_at);
  return (
    <section class="card stack">
      <p>{t("The map {name} was imported on {day}.", { name: map.name, day })}</p>
      {!map.routing && <Notice>{t("With this map, travel times are straight lines.")}</Notice>}
      <div class="map-large">
        <MapView centre={{ lat: (south + north) / 2, lon: (west + east) / 2 }} show={corners} />
      </div>
    </section>
  );
}
