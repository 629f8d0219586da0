/** What the lists of the transport screen have in common. */

import { type LucideIcon, Pencil } from "lucide-preact";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { ago, now } from "../ui/time";
import type { Desk, Errand } from "./desk";
import { OLD_POSITION_MS, type Vehicle } from "./planning";

/** Which vehicle or hospital the map highlights. */
export interface Choosing {
  desk: Desk;
  chosen?: string;
  onChoose(id: string): void;
}

/** Only officers get one. */
export function Opener(props: { desk: Desk; errand: Errand; label: string; icon?: LucideIcon }) {
  const { desk, errand, label, icon = Pencil } = props;
  if (!isAmong("OFFICERS")) return null;
  return (
    <Button icon={icon} label={label} disabled={desk.stale} onPress={() => desk.open(errand)} />
  );
}

export function Passengers({ scene, tags }: { scene: Scene; tags: string[] }) {
  if (tags.length === 0) return <span class="muted">{t("No victims named")}</span>;
  return (
    <ul class="passengers">
      {tags.map((tag) => (
        <li key={tag}>
          <CategoryLabel of={scene.replica.victim(tag)?.category ?? "white"} />{" "}
          <a href={`/command/${scene.id}/victims/${tag}`}>{tag}</a>
        </li>
      ))}
    </ul>
  );
}

export function PositionAge({ vehicle: { position_at } }: { vehicle: Vehicle }) {
  const isOld = !position_at || now() - Date.parse(position_at) > OLD_POSITION_MS;
  return (
    <span class={isOld ? "small attention" : "small muted"}>
      {position_at ? t("Position: {ago}", { ago: ago(position_at) }) : t("No position yet")}
    </span>
  );
}

/** A vehicle's name, which highlights it on the map. */
export function CallSign({ vehicle, chosen, onChoose }: Choosing & { vehicle: Vehicle }) {
  return (
    <>
      <button
        type="button"
        class="call-sign"
        aria-pressed={chosen === vehicle.id}
        onClick={() => onChoose(vehicle.id)}
      >
        {vehicle.call_sign}
      </button>
      <PositionAge vehicle={vehicle} />
    </>
  );
}
