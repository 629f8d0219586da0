import { useSignal } from "@preact/signals";
import { Keyboard, List } from "lucide-preact";
import { search, sorted } from "../domain/listing";
import { t } from "../i18n";
import { Camera } from "../respond/Camera";
import { useKeyboardScanner } from "../respond/keyboardScanner";
import { TypeId } from "../respond/TypeId";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { TextField } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { usePaged } from "../ui/usePaged";
import { ByBluetooth } from "../wearable/ByBluetooth";
import { readScan } from "../wearable/pairing";
import { Glance } from "./Glance";
import type { Subject } from "./subject";

type Props = Subject & { onTag: (tag: string) => void; onClose: () => void };

/** Asks for a tag that is not this victim's: scanned, typed or picked from the list. */
export function OtherTag({ scene, tag, onTag, onClose }: Props) {
  const way = useSignal<"scan" | "type" | "pick">("scan");
  const problem = useSignal<string | null>(null);
  const own = scene.replica.victim(tag)?.tags ?? [tag];

  function take(code: string): void {
    const other = readScan(scene, code);
    way.value = "scan";
    if (!other) problem.value = t("That code is not a tag.");
    else if (own.includes(other)) problem.value = t("That is already this victim's tag.");
    else onTag(other);
  }
  useKeyboardScanner(take, { alone: true });

  if (way.value === "type")
    return <TypeId find={(tag) => scene.replica.victim(tag)} onTag={take} onClose={onClose} />;
  return (
    <Dialog title={t("The other tag")} onClose={onClose}>
      {way.value === "pick" ? (
        <Picker {...{ scene, tag, onTag }} />
      ) : (
        <>
          <Camera hint={t("Point at the other tag")} onCode={take} />
          {problem.value && <Notice>{problem.value}</Notice>}
          <div class="pair">
            <Button icon={Keyboard} onPress={() => (way.value = "type")}>
              {t("Type ID")}
            </Button>
            <Button icon={List} onPress={() => (way.value = "pick")}>
              {t("From the list")}
            </Button>
          </div>
          <ByBluetooth scene={scene} onCode={take} />
        </>
      )}
    </Dialog>
  );
}

function Picker({ scene, tag, onTag }: Omit<Props, "onClose">) {
  const query = useSignal("");
  const others = scene.replica.victims.value.filter((victim) => !victim.tags.includes(tag));
  const found = sorted(search(others, query.value), { by: "found", descending: true });
  const [shown, more] = usePaged(found, 20);
  return (
    <>
      <TextField
        type="search"
        label={t("ID, name or zone")}
        maxLength={100}
        value={query.value}
        onValue={(text) => (query.value = text)}
      />
      {found.length === 0 && <p class="muted">{t("Nobody matches.")}</p>}
      <ul class="divided">
        {shown.map((victim) => (
          <li key={victim.id}>
            <button type="button" class="row pick" onClick={() => onTag(victim.id)}>
              <Glance victim={victim} />
            </button>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}
