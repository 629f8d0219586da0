import type { Victim } from "../domain/fold";
import type { Category } from "../domain/heads";
import { countByCategory } from "../domain/listing";
import { t } from "../i18n";
import { Shape } from "../ui/Category";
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

interface Props {
  victims: readonly Victim[];
  chosen: Category | null;
  onChoose: (category: Category | null) => void;
}

export function Tiles({ victims, chosen, onChoose }: Props) {
  const counts = countByCategory(victims);
  return (
    <section class="tiles" aria-label={t("Victims by category")}>
      <button type="button" class="tile total" onClick={() => onChoose(null)}>
        <strong>{victims.length}</strong>
        <span>{t("Total")}</span>
      </button>
      {TILE_ORDER.map((category) => (
        <button
          key={category}
          type="button"
          class="tile filled"
          data-category={category}
          aria-pressed={chosen === category}
          onClick={() => onChoose(chosen === category ? null : category)}
        >
          <strong>{counts[category]}</strong>
          <Shape of={category} />
          <span>{categoryWords()[category]}</span>
        </button>
      ))}
    </section>
  );
}
