import { AlarmList } from "../alarms/AlarmList";
import { useAlarmSound } from "../alarms/useAlarmSound";
import { useAlarms } from "../alarms/useAlarms";
import type { Scene } from "../sync/scene";
import { useDevices } from "./useDevices";

export function CommandAlarms({ scene, first }: { scene: Scene; first: number }) {
  const { data, error } = useDevices(scene, 10_000);
  // While this screen is cut off itself, it cannot know who else is.
  const alarms = useAlarms(scene, { devices: error ? undefined : data });
  useAlarmSound(alarms.open);
  return <AlarmList scene={scene} alarms={alarms} side="command" first={first} />;
}
