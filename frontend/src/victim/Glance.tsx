import "./victim.css";
import { GitCompareArrows } from "lucide-preact";
import type { Victim } from "../domain/fold";
import { fullName } from "../domain/listing";
import { t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import { sourceWords } from "../ui/careWords";
import { sexAndAge } from "../ui/words";
import { Picture } from "./Picture";

/** The name, never without its doubt: one read off a handbag may be someone else's. */
export function nameText(victim: Victim): string {
  const name = fullName(victim);
  if (!name || victim.identity_confirmed) return name;
  const source = victim.identity_source && sourceWords()[victim.identity_source];
  return source
    ? t("{name} (unconfirmed: {source})", { name, source })
    : t("{name} (unconfirmed)", { name });
}

export function whoText(victim: Victim): string {
  return [nameText(victim), sexAndAge(victim)].filter(Boolean).join(" · ");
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
