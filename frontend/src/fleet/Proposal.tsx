import { useSignal } from "@preact/signals";
import { ArrowRight, Hourglass, RefreshCw, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call, inIncident, slowApi } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { useAction } from "../ui/action";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { Dialog } from "../ui/Dialog";
import { type Bound, Form } from "../ui/Form";
import { Empty, Notice } from "../ui/Notice";
import type { Desk } from "./desk";
import { BY_URGENCY } from "./planning";
import { holdWords, reasonText, specialitiesText } from "./words";

const ROUTE = "/api/v1/incidents/{incident_id}/distribution";
const WARNINGS: Api["TripReason"]["code"][] = ["no_room", "lacks_speciality", "contaminated"];

/** It is asked for once: what a commander is reading must not change under their eyes. */
export function Proposal({ desk }: { desk: Desk }) {
  const [proposal, setProposal] = useState<Api["Distribution"] | null>(null);
  const error = useSignal<string | null>(null);
  const { run } = useAction(error);
  const close = () => desk.open(null);
  const propose = () =>
    run(async () => {
      setProposal(null);
      error.value = null;
      setProposal(await call(slowApi.GET(ROUTE, inIncident(desk.scene.id))));
    });
  useEffect(() => void propose(), []);

  const again = (
    <Button icon={RefreshCw} onPress={propose}>
      {t("Propose again")}
    </Button>
  );
  return (
    <Dialog title={t("Who goes next")} onClose={close}>
      <div class="stack proposal">
        {proposal ? (
          <Trips desk={desk} proposal={proposal} again={again} />
        ) : error.value ? (
          <Notice action={again}>{error.value}</Notice>
        ) : (
          <Empty icon={Hourglass}>
            <p>{t("Working out the trips…")}</p>
          </Empty>
        )}
      </div>
    </Dialog>
  );
}

function Trips(props: { desk: Desk; proposal: Api["Distribution"]; again: ComponentChildren }) {
  const { desk, proposal, again } = props;
  const [dropped, setDropped] = useState<string[]>([]);
  const trips = proposal.trips.filter(({ id }) => !dropped.includes(id));
  async function confirm(): Promise<void> {
    const body = { seq: proposal.seq, trips };
    await call(slowApi.POST(ROUTE, { ...inIncident(desk.scene.id), body }));
    desk.open(null);
  }
  if (proposal.trips.length === 0) {
    return (
      <>
        <p>
          {proposal.waiting.length > 0
            ? t("No trip can be proposed now.")
            : t("Nobody is waiting for transport.")}
        </p>
        <LeftWaiting waiting={proposal.waiting} />
        {again}
      </>
    );
  }
  return (
    <Form
      submit={t("Confirm trips: {count}", { count: trips.length })}
      disabled={trips.length === 0}
      beside={again}
      onSubmit={confirm}
    >
      <p class="muted">{t("Nothing is sent until you confirm. Untick a trip to drop it.")}</p>
      <ol class="stack" aria-label={t("Trips")}>
        {proposal.trips.map((trip) => (
          <Trip
            key={trip.id}
            trip={trip}
            value={trips.includes(trip)}
            onValue={(kept) =>
              setDropped(kept ? dropped.filter((id) => id !== trip.id) : [...dropped, trip.id])
            }
          />
        ))}
      </ol>
      <LeftWaiting waiting={proposal.waiting} />
    </Form>
  );
}

/** As the minutes in the reasons beside it are. */
const rounded = (seconds: number) => t("{minutes} min", { minutes: Math.round(seconds / 60) });

function Trip({ trip, value, onValue }: Bound<boolean> & { trip: Api["Trip"] }) {
  const times = t("{first} to the scene, then {second}", {
    first: rounded(trip.to_scene_s),
    second: rounded(trip.to_hospital_s),
  });
  return (
    <li class="card trip" data-kept={value}>
      <div>
        <label class="check">
          <input type="checkbox" checked={value} onChange={() => onValue(!value)} />
          <span class="row">
            {trip.vehicle} <ArrowRight size={20} /> {trip.hospital}
          </span>
        </label>
        <ul class="passengers">
          {trip.victims.map(({ tag, category, needs }) => (
            <li key={tag}>
              <CategoryLabel of={category} /> {tag}
              <span class="muted small">{specialitiesText(needs)}</span>
            </li>
          ))}
        </ul>
        <p class="muted small">
          {times}
          {trip.source === "straight_line" && !trip.blocked && ` · ${t("Straight line")}`}
        </p>
        {trip.blocked && <p class="flag">{t("No open road: a guess")}</p>}
      </div>
      <ul class="reasons" aria-label={t("Reasons")}>
        {trip.reasons.map((reason, index) => (
          <li key={index} class={WARNINGS.includes(reason.code) ? "flag" : undefined}>
            {WARNINGS.includes(reason.code) && <TriangleAlert size={16} />}
            {reasonText(reason)}
          </li>
        ))}
      </ul>
    </li>
  );
}

function LeftWaiting({ waiting }: Pick<Api["Distribution"], "waiting">) {
  if (waiting.length === 0) return null;
  return (
    <section aria-label={t("Left waiting")}>
      <h3>{t("Left waiting")}</h3>
      <ul class="divided">
        {[...new Set(waiting.map(({ why }) => why))].map((why) => (
          <li key={why} class="row">
            <span class="grow">{holdWords()[why]}</span>
            {BY_URGENCY.map((category) => {
              const held = waiting.filter((one) => one.why === why && one.category === category);
              return (
                held.length > 0 && (
                  <span key={category} class="count" title={held.map(({ tag }) => tag).join(", ")}>
                    <strong>{held.length}</strong> <CategoryLabel of={category} />
                  </span>
                )
              );
            })}
          </li>
        ))}
      </ul>
    </section>
  );
}
