import { api, call, Refused } from "../api/client";
import { t } from "../i18n";
import { isAmong } from "../sync/session";
import { Confirm } from "../ui/Confirm";
import type { Position } from "../ui/position";
import { dateAndTime } from "../ui/time";
import { usePaged } from "../ui/usePaged";
import { type Closure, changeClosures, closuresOf } from "./closures";

const MOST_NAMES = 4;

interface Props {
  exercise: boolean;
  onShow: (points: Position[]) => void;
}

/** The map beside it keeps them up to date. */
export function ClosureList({ exercise, onShow }: Props) {
  const closures = closuresOf(exercise).value;
  const newestFirst = (closures ?? []).toSorted(
    (a, b) => Date.parse(b.created_at) - Date.parse(a.created_at),
  );
  const [shown, more] = usePaged(newestFirst, 20);
  if (!closures) return <p class="muted">{t("Closed roads show once the server is reached.")}</p>;
  if (closures.length === 0) return <p class="muted">{t("No road is closed.")}</p>;

  async function reopen({ id }: Closure): Promise<void> {
    const path = { closure_id: id };
    await call(api.DELETE("/api/v1/map/closures/{closure_id}", { params: { path } })).catch(
      (error) => {
        // Someone else has just reopened it.
        if (!(error instanceof Refused && error.status === 404)) throw error;
      },
    );
    changeClosures(exercise, (all) => all.filter((closure) => closure.id !== id));
  }
  return (
    <>
      <ul class="divided">
        {shown.map((closure) => (
          <li key={closure.id} class="row">
            <button
              type="button"
              class="grow map-choice"
              onClick={() => onShow(closure.parts.flatMap(({ points }) => points))}
            >
              <Terms closure={closure} />
            </button>
            {/* An exercise must not open a road that is really closed. */}
            {closure.exercise !== exercise ? (
              <span class="badge">{t("Really closed")}</span>
            ) : (
              isAmong("OFFICERS") && (
                <Confirm
                  text={t("Open the road")}
                  question={t("Open the road again?")}
                  consequence={t(
                    "Vehicles of every incident will be sent through “{name}” again.",
                    { name: closure.name },
                  )}
                  onConfirm={() => reopen(closure)}
                />
              )
            )}
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}

function Terms({ closure: { name, roads, in_force, starts_at, ends_at } }: { closure: Closure }) {
  const names = (roads ?? []).map((road) => road || t("Unnamed road"));
  return (
    <>
      <b>{name}</b>
      {names.length > 0 ? (
        <span>
          {[...names.slice(0, MOST_NAMES), ...(names.length > MOST_NAMES ? ["…"] : [])].join(", ")}
        </span>
      ) : (
        <span class="attention">
          {roads
            ? t("It lies on no road, so no route changes.")
            : t("With no road map, no route changes.")}
        </span>
      )}
      {!in_force && starts_at && (
        <span class="muted small">{t("From {time}", { time: dateAndTime(starts_at) })}</span>
      )}
      {ends_at && (
        <span class="muted small">{t("Until {time}", { time: dateAndTime(ends_at) })}</span>
      )}
    </>
  );
}
