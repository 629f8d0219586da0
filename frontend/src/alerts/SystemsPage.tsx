import "./alerts.css";
import { useSignal } from "@preact/signals";
import { Pencil, Plus, RadioTower } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { isAmong } from "../sync/session";
import { Button } from "../ui/Button";
import { TextField } from "../ui/Form";
import { Empty, Notice } from "../ui/Notice";
import { ago } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";
import { usePaged } from "../ui/usePaged";
import { SystemDialog } from "./SystemDialog";
import { type Kind, kindMeanings, kindWords, type System, troubleOf } from "./systems";

const PAGE = 20;

export function SystemsPage() {
  return (
    <Gate to="OFFICERS">
      <Frame title={t("Registered systems")} wide>
        <Registry />
      </Frame>
    </Gate>
  );
}

function Registry() {
  const { data, error, reload } = useLoaded(() => call(api.GET("/api/v1/systems")), 5000);
  const sought = useSignal("");
  const dialog = useSignal<ComponentChildren>(null);
  function show(next: ComponentChildren = null): void {
    dialog.value = next;
    reload();
  }
  const all = data?.systems ?? [];
  const found = all.filter(({ name, identifier }) =>
    `${name} ${identifier}`.toLowerCase().includes(sought.value.trim().toLowerCase()),
  );
  return (
    <div class="stack registry systems">
      {error && <Notice>{error}</Notice>}
      {(all.length > PAGE || sought.value) && (
        <TextField
          label={t("Search by name or identifier")}
          type="search"
          maxLength={128}
          value={sought.value}
          onValue={(text) => (sought.value = text)}
        />
      )}
      {data && (
        <div class="columns">
          {(Object.keys(kindWords()) as Kind[]).map((kind) => (
            <Systems
              key={kind}
              kind={kind}
              systems={found.filter((system) => system.kind === kind)}
              onEdit={(system) => show(<SystemDialog {...{ kind, system, show }} />)}
            />
          ))}
        </div>
      )}
      {dialog.value}
    </div>
  );
}

/** `onEdit` with no system is for a new one. */
function Systems(props: { kind: Kind; systems: System[]; onEdit: (system?: System) => void }) {
  const { kind, systems, onEdit } = props;
  const [shown, more] = usePaged(systems, PAGE);
  const mayEdit = isAmong("COMMANDERS");
  return (
    <section class="card stack listed" aria-label={kindWords()[kind]}>
      <div class="row">
        <h2 class="grow">{kindWords()[kind]}</h2>
        {mayEdit && (
          <Button look="primary" icon={Plus} onPress={() => onEdit()}>
            {t("Add")}
          </Button>
        )}
      </div>
      {systems.length === 0 && (
        <Empty icon={RadioTower}>
          <p>{kindMeanings()[kind]}</p>
        </Empty>
      )}
      <ul class="divided">
        {shown.map((system) => (
          <li key={system.id}>
            <Summary system={system} />
            {mayEdit && (
              <Button
                icon={Pencil}
                label={t("Change {name}", { name: system.name })}
                onPress={() => onEdit(system)}
              />
            )}
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}

function Summary({ system }: { system: System }) {
  const trouble = troubleOf(system);
  const does = [...system.alert_types, ...system.services].join(", ");
  return (
    <div class="grow">
      <h3>
        {system.name} {system.exercise && <span class="badge">{t("Exercise")}</span>}
      </h3>
      <p class="muted small">
        {[system.identifier, system.oscore && "OSCORE", does, system.area && t("Has an area")]
          .filter(Boolean)
          .join(" · ")}
      </p>
      <p class={trouble ? "attention small" : "small"}>{trouble ?? t("Active")}</p>
      <p class="muted small">{t("Last sign of life: {ago}", { ago: ago(system.seen_at) })}</p>
    </div>
  );
}
