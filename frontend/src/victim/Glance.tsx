import "./victim.css";
import { GitCompareArrows } from "lucide-preact";
import type { Victim } from "../domain/fold";
import { fullName } from "../domain/listing";
import { t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import { sexAndAge } from "../ui/words";
import { Picture } from "./Picture";

export function whoText(victim: Victim): string {
  return [fullName(victim), sexAndAge(victim)].filter(Boolean).join(" · ");
}

export function ConflictBadge() {
  return (
    <span class="badge attention">
      <GitCompareArrows size={16} />
      {t("Conflict")}
    </span>
  );
}

/** Enough of a victim to tell them from the next. It goes in a `.row`. */
export function Glance({ victim }: { victim: Victim }) {
  const photo = victim.images.at(-1);
  return (
    <>
      {photo && <Picture id={photo} />}
      <div class="glance">
        <p class="tag-id">{victim.id}</p>
        <p class="muted">{whoText(victim)}</p>
      </div>
      <div class="glance-category">
        <CategoryLabel of={victim.category} />
        {victim.conflict && <ConflictBadge />}
      </div>
    </>
  );
}
