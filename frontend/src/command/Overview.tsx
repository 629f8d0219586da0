import { signal } from "@preact/signals";
import { QrCode, SearchX } from "lucide-preact";
import type { Category } from "../domain/heads";
import { search } from "../domain/listing";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { LinkButton } from "../ui/Button";
import { Empty } from "../ui/Notice";
import { useSampled } from "../ui/useSampled";
import { UplinkSummary } from "../uplink/UplinkSummary";
import { JustSaved } from "../victim/JustSaved";
import { VictimSearch } from "../victim/VictimSearch";
import { InboxNotice } from "../wearable/Inbox";
import { CommandAlarms } from "./CommandAlarms";
import { Conflicts } from "./Conflicts";
import { Figures } from "./Figures";
import { LiveTiles } from "./Tiles";
import { VictimTable } from "./VictimTable";

// Outside the components, so that the list is as it was left after a look at one victim.
const only = signal<Category | null>(null);
const query = signal("");

export function Overview({ scene }: { scene: Scene }) {
  return (
    <>
      <UplinkSummary scene={scene} />
      <InboxNotice scene={scene} />
      <Conflicts scene={scene} />
      <LiveTiles scene={scene} chosen={only} />
      <div class="overview">
        <div class="stack">
          <CommandAlarms scene={scene} first={3} />
          <Figures scene={scene} />
        </div>
        <Listing scene={scene} />
      </div>
      <JustSaved scene={scene} />
    </>
  );
}

function Listing({ scene }: { scene: Scene }) {
  const all = useSampled(scene.replica.victims);
  const found = search(
    only.value ? all.filter((v) => v.category === only.value) : all,
    query.value,
  );
  if (all.length === 0) {
    return (
      <Empty icon={QrCode}>
        <p>{t("No victims yet. They appear here as responders triage them.")}</p>
        {isAmong("OFFICERS") && (
          <LinkButton look="primary" href={`/command/${scene.id}/team`}>
            {t("Let responders join")}
          </LinkButton>
        )}
      </Empty>
    );
  }
  return (
    <section class="stack">
      <div class="row">
        <h2 class="grow">
          {t("{shown} of {total} victims", { shown: found.length, total: all.length })}
        </h2>
        <VictimSearch query={query} />
      </div>
      {found.length > 0 ? (
        <VictimTable incident={scene.id} victims={found} />
      ) : (
        <Empty icon={SearchX}>
          <p>{t("Nobody matches.")}</p>
        </Empty>
      )}
    </section>
  );
}
