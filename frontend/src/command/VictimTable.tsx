import { signal } from "@preact/signals";
import { ArrowDown, ArrowUp, Camera } from "lucide-preact";
import { memo } from "preact/compat";
import type { Victim } from "../domain/fold";
import { fullName, type Order, type SortKey, sorted } from "../domain/listing";
import { t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import { Ago } from "../ui/time";
import { usePaged } from "../ui/usePaged";
import { sexAndAge, stageWords } from "../ui/words";
import { ConflictBadge } from "../victim/Glance";

const order = signal<Order>({ by: "category", descending: false });

export function VictimTable({
  incident,
  victims,
}: {
  incident: string;
  victims: readonly Victim[];
}) {
  const [shown, more] = usePaged(victims, 60, (count) => sorted(victims, order.value, count));
  return (
    <>
      <div class="table-frame">
        <table class="victims" aria-label={t("Victims")}>
          <thead>
            <tr>
              <Column by="category" text={t("Category")} />
              <Column by="id" text={t("Tag ID")} />
              <Column by="name" text={t("Name")} />
              <Column by="age" text={t("Sex and age")} />
              <Column by="stage" text={t("Stage")} />
              <Column by="zone" text={t("Zone")} />
              <Column by="triaged" text={t("Triaged")} />
            </tr>
          </thead>
          <tbody>
            {shown.map((victim) => (
              <Row key={victim.id} incident={incident} victim={victim} />
            ))}
          </tbody>
        </table>
      </div>
      {more}
    </>
  );
}

function Column({ by, text }: { by: SortKey; text: string }) {
  const { descending } = order.value;
  const active = order.value.by === by;
  const Arrow = descending ? ArrowDown : ArrowUp;
  return (
    <th aria-sort={active ? (descending ? "descending" : "ascending") : undefined}>
      <button
        type="button"
        class="button quiet"
        onClick={() => (order.value = { by, descending: active && !descending })}
      >
        {text}
        {active && <Arrow size={18} />}
      </button>
    </th>
  );
}

const Row = memo(({ incident, victim }: { incident: string; victim: Victim }) => (
  <tr>
    <td>
      <span class="row">
        <CategoryLabel of={victim.category} />
        {victim.conflict && <ConflictBadge />}
      </span>
    </td>
    <td>
      <a class="tag-id" href={`/command/${incident}/victims/${victim.id}`}>
        {victim.id}
        {victim.images.length > 0 && <Camera size={18} aria-label={t("Photo")} />}
      </a>
    </td>
    <td>
      {fullName(victim)}
      {fullName(victim) && !victim.identity_confirmed && (
        <p class="muted small">{t("unconfirmed")}</p>
      )}
    </td>
    <td>{sexAndAge(victim)}</td>
    <td>{stageWords()[victim.stage ?? "found"]}</td>
    <td>{victim.zone}</td>
    <td class="muted">{victim.triaged_at && <Ago at={victim.triaged_at} />}</td>
  </tr>
));
