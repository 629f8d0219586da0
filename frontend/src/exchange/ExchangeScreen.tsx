import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { ExportCard } from "./ExportCard";
import { ImportCard } from "./ImportCard";

export function ExchangeScreen({ scene }: { scene: Scene }) {
  return (
    <div class="exchange">
      <ExportCard scene={scene} />
      {isAmong("OFFICERS") && <ImportCard scene={scene} />}
    </div>
  );
}
