import "./uplink.css";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { Ago } from "../ui/time";
import { type Peer, stateOf, useLinks, waitingText, warningsOf } from "./links";

/** Whether the figures on this screen are everyone's. With no other server, nothing. */
export function UplinkSummary({ scene }: { scene: Scene }) {
  const { data, error } = useLinks(scene, 4000);
  if (!data || (!data.headquarters && data.scenes.length === 0)) return null;
  return (
    <ul class="uplink-summary" aria-label={t("Uplink")}>
      {data.headquarters && (
        <Line name={t("Headquarters")} peer={data.headquarters} stale={!!error} />
      )}
      {data.scenes.map((peer) => (
        <Line key={peer.id} name={peer.name} peer={peer} stale={!!error} />
      ))}
    </ul>
  );
}

function Line({ name, peer, stale }: { name: string; peer: Peer; stale: boolean }) {
  const [Icon, state] = stateOf(peer, stale);
  const warnings = warningsOf(peer);
  const isCut = peer.state === "cut";
  return (
    <li class={isCut || warnings.length > 0 ? "notice" : "muted"}>
      <strong>
        <Icon size={20} /> {name}: {state}
      </strong>
      {isCut && (
        <span>
          {t("Last contact")}: {peer.contact_at ? <Ago at={peer.contact_at} /> : t("never")}
        </span>
      )}
      {peer.events_out + peer.photos_out > 0 && (
        <span>
          {t("Waiting to go")} – {waitingText(peer.events_out, peer.photos_out)}
        </span>
      )}
      {warnings.map((warning) => (
        <span key={warning}>{warning}</span>
      ))}
    </li>
  );
}
