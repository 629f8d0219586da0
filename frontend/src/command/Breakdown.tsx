import type { Victim } from "../domain/fold";
import type { Category } from "../domain/heads";
import { countByCategory } from "../domain/listing";
import type { Zone } from "../domain/logbook";
import { t } from "../i18n";
import { Shape } from "../ui/Category";
import { categoryWords, stageWords } from "../ui/words";
import { TILE_ORDER } from "./Tiles";

/** Zones are free text over the API, and a thousand rows would help nobody. */
const MOST_ROWS = 40;

type Props = { victims: readonly Victim[] };

export function ByStage({ victims }: Props) {
  const words = stageWords();
  const rows = Object.values(words);
  // Whoever has a tag has been found.
  return (
    <Breakdown
      title={t("By stage")}
      {...{ victims, rows }}
      rowOf={(v) => words[v.stage ?? "found"]}
    />
  );
}

export function ByZone({ victims, zones }: Props & { zones: readonly Zone[] }) {
  const [rows, none] = [zones.map((zone) => zone.name), t("No zone")];
  return (
    <Breakdown
      title={t("By zone")}
      {...{ victims, rows }}
      rowOf={(v) => v.zone ?? none}
      keepEmpty
    />
  );
}

function Breakdown(
  props: Props & {
    title: string;
    rows: string[];
    rowOf: (victim: Victim) => string;
    keepEmpty?: boolean;
  },
) {
  const groups = new Map(props.rows.map((row) => [row, [] as Victim[]]));
  for (const victim of props.victims) {
    const row = props.rowOf(victim);
    groups.get(row)?.push(victim) ?? groups.set(row, [victim]);
  }
  const overall = countByCategory(props.victims);
  const columns = TILE_ORDER.filter((category, index) => index < 3 || overall[category] > 0);
  const rows = [...groups].filter(([, victims]) => victims.length > 0 || props.keepEmpty);
  if (rows.length > MOST_ROWS) {
    rows.push([t("All others"), rows.splice(MOST_ROWS).flatMap(([, victims]) => victims)]);
  }
  if (rows.length === 0) return null;
  return (
    <div class="table-frame">
      <table class="breakdown" aria-label={props.title}>
        <thead>
          <tr>
            <th>{props.title}</th>
            {columns.map((category) => (
              <th
                key={category}
                class="category-column"
                data-category={category}
                title={categoryWords()[category]}
              >
                <Shape of={category} />
                <span class="unseen">{categoryWords()[category]}</span>
              </th>
            ))}
            <th>{t("Total")}</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, victims]) => (
            <Row key={name} {...{ name, victims, columns }} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Row({ name, victims, columns }: Props & { name: string; columns: Category[] }) {
  const counts = countByCategory(victims);
  return (
    <tr>
      <th scope="row">{name}</th>
      {columns.map((category) => (
        <td key={category}>{counts[category] || <span class="muted">·</span>}</td>
      ))}
      <td>
        <strong>{victims.length}</strong>
      </td>
    </tr>
  );
}
