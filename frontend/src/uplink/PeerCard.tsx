import type { ComponentChildren } from "preact";
import { t } from "../i18n";
import { Notice } from "../ui/Notice";
import { Ago } from "../ui/time";
import { type Peer, stateOf, waitingText, warningsOf } from "./links";

export function PeerCard(props: {
  title: string;
  subtitle: string;
  peer: Peer;
  stale: boolean;
  children: ComponentChildren;
}) {
  const { peer, stale } = props;
  const [Icon, state] = stateOf(peer, stale);
  const isCut = peer.state === "cut";
  return (
    <section class="card stack uplink" aria-label={props.title}>
      <div>
        <h2>{props.title}</h2>
        <p class="muted small">{props.subtitle}</p>
      </div>
      <p class={`row uplink-state ${isCut ? "attention" : ""}`}>
        <Icon /> {state}
      </p>
      {isCut && <p>{t("Keep working. Both sides catch up when the link is back.")}</p>}
      <dl>
        <dt>{t("Last contact")}</dt>
        <dd>{peer.contact_at ? <Ago at={peer.contact_at} /> : t("never")}</dd>
        <dt>{t("Waiting to go")}</dt>
        <dd>{waitingText(peer.events_out, peer.photos_out)}</dd>
        <dt>{t("Still to come")}</dt>
        <dd>{isCut || stale ? t("Unknown") : waitingText(peer.events_in, peer.photos_in)}</dd>
      </dl>
      {warningsOf(peer).map((warning) => (
        <Notice key={warning}>{warning}</Notice>
      ))}
      {props.children}
    </section>
  );
}
