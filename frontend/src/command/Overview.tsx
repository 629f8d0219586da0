import { signal } from "@preact/signals";
import { QrCode, SearchX } from "lucide-preact";
import type { Category } from "../domain/heads";
import { search } from "../domain/listing";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { LinkButton } from "../ui/Button";
import { TextField } from "../ui/Form";
import { Empty, Notice } from "../ui/Notice";
import { ago } from "../ui/time";
import { Conflicts } from "./Conflicts";
import { Tiles } from "./Tiles";
import { VictimTable } from "./VictimTable";

// Outside the component, so that the list is as it was left after a look at one victim.
const only = signal<Category | null>(null);
const query = signal("");

export function Overview({ scene }: { scene: Scene }) {
  const all = scene.replica.victims.value;
  const found = search(
    only.value ? all.filter((v) => v.category === only.value) : all,
    query.value,
  );
  return (
    <>
      <Stale scene={scene} />
      <Conflicts scene={scene} />
      <Tiles victims={all} chosen={only.value} onChoose={(category) => (only.value = category)} />
      {all.length === 0 ? (
        <Empty icon={QrCode}>
          <p>{t("No victims yet. They appear here as responders triage them.")}</p>
          {isAmong("OFFICERS") && (
            <LinkButton look="primary" href={`/command/${scene.id}/team`}>
              {t("Let responders join")}
            </LinkButton>
          )}
        </Empty>
      ) : (
        <section class="stack">
          <div class="row">
            <h2 class="grow">
              {t("{shown} of {total} victims", { shown: found.length, total: all.length })}
            </h2>
            <TextField
              type="search"
              label={t("Search")}
              placeholder={t("ID, name or zone")}
              unlabelled
              maxLength={100}
              value={query.value}
              onValue={(text) => (query.value = text)}
            />
          </div>
          {found.length > 0 ? (
            <VictimTable incident={scene.id} victims={found} />
          ) : (
            <Empty icon={SearchX}>
              <p>{t("Nobody matches.")}</p>
            </Empty>
          )}
        </section>
      )}
    </>
  );
}

function Stale({ scene }: { scene: Scene }) {
  if (scene.link.value !== "offline" || !scene.heardAt.value) return null;
  return (
    <Notice>
      {t("These figures are stale: the server was last heard {ago}. They catch up by themselves.", {
        ago: ago(scene.heardAt.value),
      })}
    </Notice>
  );
}
