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

export function Waiting({ desk }: { desk: Desk }) {
  const { scene, waiting } = desk;
  const [shown, more] = usePaged(waiting, 8);
  return (
    <section class="card stack listed" aria-label={t("Waiting victims")}>
      <h2>{t("Waiting victims")}</h2>
      {waiting.length === 0 && <p class="muted">{t("Nobody is waiting for transport.")}</p>}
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
    </section>
  );
}
