import type { Scene } from "../sync/scene";

/** Whom a part of the record is about. The tag need not have a victim yet. */
export interface Subject {
  scene: Scene;
  tag: string;
}
