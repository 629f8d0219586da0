import { Ambulance } from "lucide-preact";
import type { Victim } from "../domain/fold";
import { t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import { duration, now } from "../ui/time";
import { usePaged } from "../ui/usePaged";
import { sexAndAge } from "../ui/words";
import type { Desk } from "./desk";
import { Opener } from "./parts";

export const waitText = (victim: Victim): string =>
  [
    sexAndAge(victim),
    victim.zone,
    t("found {duration} ago", { duration: duration(now() - Date.parse(victim.found_at)) }),
  ]
    .filter(Boolean)
    .join(" · ");

/** `elsewhere`: on a mission of another server. Should that one have died, they can be fetched. */
export function Waiting({ desk, elsewhere }: { desk: Desk; elsewhere: Victim[] }) {
  const { waiting } = desk;
  return (
    <section class="card stack listed" aria-label={t("Waiting victims")}>
      <h2>{t("Waiting victims")}</h2>
      {waiting.length === 0 && <p class="muted">{t("Nobody is waiting for transport.")}</p>}
      <Listed desk={desk} victims={waiting} />
      {elsewhere.length > 0 && (
        <details>
          <summary>
            {t("Planned by the other server: {count}", { count: elsewhere.length })}
          </summary>
          <Listed desk={desk} victims={elsewhere} />
        </details>
      )}
    </section>
  );
}

function Listed({ desk, victims }: { desk: Desk; victims: readonly Victim[] }) {
  const { scene } = desk;
  const [shown, more] = usePaged(victims, 8);
  return (
    <>
      <ul class="divided">
        {shown.map((victim) => (
          <li key={victim.id}>
            <a class="lines grow" href={`/command/${scene.id}/victims/${victim.id}`}>
              <span class="row">
                <CategoryLabel of={victim.category} /> {victim.id}
              </span>
              <span class="muted small">{waitText(victim)}</span>
            </a>
            {!scene.info.value?.closed_at && (
              <Opener
                desk={desk}
                icon={Ambulance}
                errand={{ is: "request", victims: [victim.id] }}
                label={t("Send for a vehicle for {tag}", { tag: victim.id })}
              />
            )}
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}
