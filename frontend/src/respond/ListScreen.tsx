import { useSignal } from "@preact/signals";
import { SearchX } from "lucide-preact";
import { search, sorted } from "../domain/listing";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { Empty } from "../ui/Notice";
import { usePaged } from "../ui/usePaged";
import { Glance } from "../victim/Glance";
import { VictimSearch } from "../victim/VictimSearch";

export function ListScreen({ scene }: { scene: Scene }) {
  const query = useSignal("");
  const all = scene.replica.victims.value;
  const found = sorted(search(all, query.value), { by: "category", descending: false });
  const [shown, more] = usePaged(found);
  return (
    <>
      <VictimSearch query={query} />
      <p class="muted">
        {t("{shown} of {total} victims", { shown: found.length, total: all.length })}
      </p>
      {found.length === 0 ? (
        <Empty icon={SearchX}>
          <p>{all.length > 0 ? t("Nobody matches.") : t("No victims yet. Scan the first tag.")}</p>
        </Empty>
      ) : (
        <ul class="card divided victim-list">
          {shown.map((victim) => (
            <li key={victim.id}>
              <a class="row" href={`/respond/${scene.id}/victims/${victim.id}`}>
                <Glance victim={victim} />
              </a>
            </li>
          ))}
        </ul>
      )}
      {more}
    </>
  );
}
