import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { session } from "../sync/session";
import { AlarmList } from "./AlarmList";
import { useAlarmSound } from "./useAlarmSound";
import { useAlarms } from "./useAlarms";

const useOwnAlarms = (scene: Scene) => useAlarms(scene, { author: session.value?.name ?? "" });

/** It is on every screen of the responder, so it is what sounds. */
export function OwnAlarmCount({ scene }: { scene: Scene }) {
  const { open } = useOwnAlarms(scene);
  useAlarmSound(open);
  return open.length > 0 ? <span class="alarm-count">{open.length}</span> : null;
}

export function OwnAlarms({ scene }: { scene: Scene }) {
  return (
    <>
      <AlarmList scene={scene} alarms={useOwnAlarms(scene)} side="respond" />
      <p class="muted">
        {t("These are the alarms of the victims you have recorded something for.")}
      </p>
    </>
  );
}
