import { untracked } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Api } from "../api/types";
import { type Alarm, alarmsOf, victimsOf } from "../domain/alarms";
import { takenOver } from "../sync/handover";
import type { Scene } from "../sync/scene";
import { now } from "../ui/time";
import { useSampled } from "../ui/useSampled";

export interface Alarms {
  open: Alarm[];
  acknowledged: Alarm[];
}

const NO_DEVICES: Api["DeviceInfo"][] = [];

/** All the incident's alarms, or with `author` those of that responder's victims. */
export function useAlarms(
  scene: Scene,
  { author, devices = NO_DEVICES }: { author?: string; devices?: Api["DeviceInfo"][] },
): Alarms {
  const { replica, logbook, info } = scene;
  const version = useSampled(replica.version);
  const reported = useSampled(scene.tagReports.version);
  const [settings, acknowledgements] = [logbook.settings.value, logbook.acknowledgements.value];
  const mishaps = author === undefined ? scene.transportLog.mishaps.value : undefined;
  const closed = Boolean(info.value?.closed_at);
  const nowMs = now();
  return useMemo(
    () =>
      untracked(() => {
        const victims =
          author === undefined
            ? replica.victims.value
            : victimsOf(replica, author, takenOver(scene));
        const all = closed ? [] : alarmsOf(scene, victims, devices, settings, nowMs, mishaps);
        return {
          open: all.filter((alarm) => !acknowledgements.has(alarm.key)),
          acknowledged: all.filter((alarm) => acknowledgements.has(alarm.key)),
        };
      }),
    [
      version,
      reported,
      mishaps,
      author,
      devices,
      settings,
      acknowledgements,
      closed,
      Math.floor(nowMs / 5000),
    ],
  );
}
