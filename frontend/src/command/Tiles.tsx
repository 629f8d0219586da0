import type { Signal } from "@preact/signals";
import type { Victim } from "../domain/fold";
import type { Category } from "../domain/heads";
import { countByCategory } from "../domain/listing";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { Shape } from "../ui/Category";
import { Notice } from "../ui/Notice";
import { ago } from "../ui/time";
import { categoryWords } from "../ui/words";

/** Every category, those not triaged too, so that the tiles always add up to the total. */
export const TILE_ORDER: Category[] = [
  "red",
  "yellow",
  "green",
  "silver",
  "blue",
  "black",
  "white",
];

/** With it, the tiles are buttons that choose a category. */
type Choosing = { chosen?: Signal<Category | null> };

export function Tiles({ victims, chosen }: Choosing & { victims: readonly Victim[] }) {
  const counts = countByCategory(victims);
  const Tile = chosen ? "button" : "div";
  const choosing = (category: Category | null) =>
    chosen && {
      "aria-pressed": category ? chosen.value === category : undefined,
      onClick: () => (chosen.value = chosen.value === category ? null : category),
    };
  return (
    <section class="tiles" aria-label={t("Victims by category")}>
      <Tile class="tile total" {...choosing(null)}>
        <strong>{victims.length}</strong>
        <span>{t("Total")}</span>
      </Tile>
      {TILE_ORDER.map((category) => (
        <Tile key={category} class="tile filled" data-category={category} {...choosing(category)}>
          <strong>{counts[category]}</strong>
          <Shape of={category} />
          <span>{categoryWords()[category]}</span>
        </Tile>
      ))}
    </section>
  );
}

export function LiveTiles({ scene, chosen }: Choosing & { scene: Scene }) {
  const heardAt = scene.link.value === "offline" && scene.heardAt.value;
  return (
    <>
      {heardAt && (
        <Notice>
          {t(
            "These figures are stale: the server was last heard {ago}. They catch up by themselves.",
            {
              ago: ago(heardAt),
            },
          )}
        </Notice>
      )}
      <Tiles victims={scene.replica.victims.value} chosen={chosen} />
    </>
  );
}
