/** What the screens call the states of tags and gateways. */

import type { Api } from "../api/types";
import type { Fact } from "../domain/events";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import type { Led, Wearable } from "./state";

export type Errand = Api["NewErrand"]["errand"];

export const ledWords = (): Record<Led, string> => ({
  taken: t("Not this victim's LED"),
  unsent: t("LED waits: not sent yet"),
  offline: t("Offline: LED unknown"),
  asking: t("Asking about the LED…"),
  unpaired: t("Not paired yet"),
  unheard: t("Tag not heard yet"),
  silent: t("Tag silent: LED unknown"),
  waiting: t("LED not changed yet"),
  shown: t("LED agrees"),
});

export const ledAdvice = (): Partial<Record<Led, string>> => ({
  taken: t("This tag still belongs to another incident. Put another on the victim."),
  unsent: t("It is saved on this device. The LED follows once the server has it."),
  offline: t("The button on the tag still works, and the tag keeps what is chosen."),
  unpaired: t("If this stays so, the tag was not made on this server. Its ID still works."),
  unheard: t("See that it is switched on, and near a gateway."),
  silent: t("It is out of range or switched off. All that is shown here may be old."),
});

export const readinessWords = (): Record<Wearable["readiness"], string> => ({
  ready: t("Ready"),
  in_use: t("In use"),
  inbox: t("Pressed"),
  charge: t("To charge"),
  faulty: t("Faulty"),
  unheard: t("Not heard"),
  spent: t("To reset"),
  resetting: t("Resetting"),
});

export const faultWords = (): Record<Wearable["faults"][number], string> => ({
  storage: t("Storage"),
  button: t("Button"),
  battery: t("Battery"),
  radio: t("Radio"),
});

export const sensorWords = (): Record<Wearable["sensor"], string> => ({
  none: t("None linked"),
  lost: t("Not connected"),
  connected: t("Connected"),
  taken: t("Linked to another tag"),
});

export const gatewayWords = (): Record<Api["GatewayInfo"]["state"], string> => ({
  listening: t("Listening"),
  no_adapter: t("No Bluetooth adapter"),
  silent: t("Silent"),
});

export const errandWords = (): Record<Errand, string> => ({
  find: t("Blink and beep"),
  hush: t("Hush the alarm"),
  link_sensor: t("Link a sensor"),
  unlink_sensor: t("Unlink the sensor"),
});

export const percent = (value: number): string => t("{value}%", { value });

export function authorOf(scene: Scene, event: Fact): string | undefined {
  const tag = scene.tagReports.makerOf(event);
  if (!tag) return event.author;
  if (event.kind === "triaged") return t("Button on tag {tag}", { tag });
  return event.kind === "measured" ? t("Sensor on tag {tag}", { tag }) : t("Tag {tag}", { tag });
}
