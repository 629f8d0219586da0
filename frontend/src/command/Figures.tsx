import { memo } from "preact/compat";
import type { Scene } from "../sync/scene";
import { useSampled } from "../ui/useSampled";
import { ByStage, ByZone } from "./Breakdown";
import { Curve } from "./Curve";
import { spanOf } from "./span";

/** Where the victims are, and how their numbers grew. */
export const Figures = memo(({ scene }: { scene: Scene }) => {
  const victims = useSampled(scene.replica.victims, 2100);
  if (victims.length === 0) return null;
  return (
    <>
      <ByStage victims={victims} />
      <ByZone victims={victims} zones={scene.logbook.zones.value} />
      <Curve scene={scene} victims={victims} span={spanOf(scene)} />
    </>
  );
});
