import "./alerts.css";
import { useSignal } from "@preact/signals";
import { CheckCheck, Hourglass, Inbox as InboxIcon, Undo2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { t } from "../i18n";
import { useAlertFiles } from "../parcels/AlertFiles";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { isAmong } from "../sync/session";
import { Button, LinkButton } from "../ui/Button";
import { mayChime } from "../ui/chime";
import { Empty, Notice } from "../ui/Notice";
import { usePaged } from "../ui/usePaged";
import { SoundButton } from "./AlertBanner";
import { AlertCard } from "./AlertCard";
import type { Desk, Errand } from "./desk";
import { MapDialog, MoveDialog, PlaceDialog } from "./dialogs";
import { type Alert, rings, sorted } from "./needs";
import { acknowledge, change, useAlerts } from "./useAlerts";

const PAGE = 20;

export function AlertsPage() {
  return (
    <Gate to="OVERSEERS">
      <Frame title={t("Alert inbox")} wide>
        <Inbox />
      </Frame>
    </Gate>
  );
}

function Inbox() {
  const { alerts, stale, offsetMs } = useAlerts();
  // Held here, since a card is made anew when its alert moves to another part of the page.
  const errand = useSignal<Errand | null>(null);
  const files = useAlertFiles();
  const desk: Desk = { stale, offsetMs, files, open: (next) => (errand.value = next) };
  const { needy, running, ended, tests } = sorted(alerts ?? []);
  const ringing = alerts?.filter(rings) ?? [];
  const subject = alerts?.find(({ id }) => id === errand.value?.id);
  const [is, close] = [errand.value?.is, () => desk.open(null)];
  const isOfficer = isAmong("OFFICERS");
  // Not floating over the cards, where a tap meant for one of them would silence all.
  const all = isOfficer && ringing.length > 1 && (
    <Button icon={CheckCheck} disabled={stale} onPress={() => acknowledge(ringing)}>
      {t("Acknowledge all {count}", { count: ringing.length })}
    </Button>
  );
  return (
    <div class="inbox" data-stale={stale}>
      {stale && (
        <Notice>
          {t("Cut off from the server. New alerts cannot arrive, and these may be out of date.")}
        </Notice>
      )}
      {isOfficer && !mayChime.value && (
        <Notice action={<SoundButton />}>
          {t("Alerts make no sound until you tap this page.")}
        </Notice>
      )}
      {!alerts && !stale && (
        <Empty icon={Hourglass}>
          <p>{t("Fetching the alerts…")}</p>
        </Empty>
      )}
      {alerts && needy.length + running.length === 0 && (
        <Empty icon={InboxIcon}>
          <p>{t("No alert is open. Those of registered cars and homes appear here at once.")}</p>
          {isOfficer && <LinkButton href="/systems">{t("Registered systems")}</LinkButton>}
        </Empty>
      )}
      <Part title={t("Needs a person")} alerts={needy} desk={desk} action={all} />
      <Part title={t("In hand")} alerts={running} desk={desk} action={!needy.length && all} />
      <Part title={t("Ended")} alerts={ended} desk={desk} folded />
      <Part title={t("Test calls")} alerts={tests} desk={desk} folded />
      <div class="inbox-dock">
        {is === "undo" && subject?.state === "cancelled" && (
          <Button
            icon={Undo2}
            disabled={stale}
            onPress={() => change(subject, { state: "open" }).then(close)}
          >
            {t("Take back the cancellation of {name}", { name: subject.system })}
          </Button>
        )}
      </div>
      {subject && is === "map" && <MapDialog alert={subject} onClose={close} />}
      {subject && is === "place" && <PlaceDialog alert={subject} onClose={close} />}
      {subject && is === "move" && <MoveDialog alert={subject} onClose={close} />}
    </div>
  );
}

function Part(props: {
  title: string;
  alerts: Alert[];
  desk: Desk;
  folded?: boolean;
  action?: ComponentChildren;
}) {
  const { title, alerts, desk, folded } = props;
  const [shown, more] = usePaged(alerts, PAGE);
  if (alerts.length === 0) return null;
  const heading = (
    <h2>
      {title} <span class="muted">{alerts.length}</span>
    </h2>
  );
  const cards = (
    <>
      <div class="alert-cards">
        {shown.map((alert) => (
          <AlertCard key={alert.id} alert={alert} desk={desk} />
        ))}
      </div>
      {more}
    </>
  );
  return (
    <section class="stack" aria-label={title}>
      {folded ? (
        <details>
          <summary>{heading}</summary>
          {cards}
        </details>
      ) : (
        <>
          <div class="inbox-heading">
            {heading}
            {props.action}
          </div>
          {cards}
        </>
      )}
    </section>
  );
}
