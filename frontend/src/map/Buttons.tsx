import type { Signal } from "@preact/signals";
import {
  Ambulance,
  Crosshair,
  EyeOff,
  type LucideIcon,
  Minus,
  Navigation,
  Plus,
} from "lucide-preact";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import type { Subject } from "./contents";
import { zoomed } from "./gestures";
import type { Steering } from "./useCamera";
import type { Following } from "./useFollowing";

/** What there is to follow. A place and a vehicle are the smallest scene and transport. */
export type Offer = "scene" | "place" | "transport" | "vehicle";

const offers = (): Record<Offer, [Subject, LucideIcon, string]> => ({
  scene: ["scene", Crosshair, t("Show the scene")],
  place: ["scene", Crosshair, t("Show the place")],
  transport: ["transport", Ambulance, t("Show the transport")],
  vehicle: ["transport", Navigation, t("Follow this vehicle")],
});

interface Props {
  camera: Steering;
  following: Following;
  offered: Offer[];
  hidesOthers?: Signal<boolean>;
}

export function Buttons({ camera, following, offered, hidesOthers }: Props) {
  return (
    <div class="map-buttons" data-repeats>
      <Button icon={Plus} label={t("Zoom in")} onPress={() => following.goTo(zoomed(camera, 1))} />
      <Button
        icon={Minus}
        label={t("Zoom out")}
        onPress={() => following.goTo(zoomed(camera, -1))}
      />
      {offered
        .map((offer) => offers()[offer])
        .map(([subject, icon, label]) => (
          <Button
            key={subject}
            icon={icon}
            label={label}
            pressed={following.subject === subject}
            onPress={() => following.follow(subject)}
          />
        ))}
      {hidesOthers && (
        <Button
          icon={EyeOff}
          label={t("Hide the other vehicles")}
          pressed={hidesOthers.value}
          onPress={() => (hidesOthers.value = !hidesOthers.value)}
        />
      )}
    </div>
  );
}
