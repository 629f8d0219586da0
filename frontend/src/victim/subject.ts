import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";

/** Whom a part of the record is about. The tag need not have a victim yet. */
export interface Subject {
  scene: Scene;
  tag: string;
}

/** An anonymised incident would drop most of what was entered. */
export const mayRecord = (scene: Scene): boolean =>
  isAmong("RESPONDERS") && !scene.info.value?.anonymised_at;
