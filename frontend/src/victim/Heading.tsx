import { isUntagged } from "../domain/tagIds";
import { t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import { Ago } from "../ui/time";
import { Dangers } from "./Dangers";
import { ConflictBadge, whoText } from "./Glance";
import { Journey } from "./Journey";
import { Picture } from "./Picture";
import type { Subject } from "./subject";

/** Who this is and how they stand, above everything that can be written about them. */
export function Heading({ scene, tag }: Subject) {
  const found = scene.replica.victim(tag);
  const victim = found?.withdrawn ? undefined : found;
  const photo = victim?.images.at(-1);
  const otherTags = victim?.tags.filter((other) => other !== tag) ?? [];
  return (
    <section class="victim-heading" aria-label={t("Victim")}>
      <div class="row">
        {photo && <Picture id={photo} />}
        <div class="grow">
          <h2 class="tag-id">{tag}</h2>
          <p class="muted">{victim ? whoText(victim) : t("New victim")}</p>
          {otherTags.length > 0 && (
            <p class="muted small">{t("Also tagged {tags}", { tags: otherTags.join(", ") })}</p>
          )}
        </div>
      </div>
      {isUntagged(tag) && !victim?.triaged_at && (
        <p class="attention">{t("No tag: write this ID on the victim.")}</p>
      )}
      {victim && (
        <p class="row">
          <CategoryLabel of={victim.category} filled />
          {victim.triaged_at && <Ago at={victim.triaged_at} />}
          {victim.conflict && <ConflictBadge />}
        </p>
      )}
      {victim && <Dangers victim={victim} />}
      {victim && <Journey scene={scene} victim={victim} />}
    </section>
  );
}
