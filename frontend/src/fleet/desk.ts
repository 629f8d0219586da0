import type { Victim } from "../domain/fold";
import type { Scene } from "../sync/scene";
import type { Fleet } from "./planning";

/** What an officer has open. It holds ids, so that it goes on showing the board as it changes. */
export type Errand =
  | { is: "proposal" }
  | { is: "request"; victims: string[] }
  | { is: "row" | "transfer"; id: string };

/** What every part of the transport screen works from. */
export interface Desk {
  scene: Scene;
  fleet: Fleet;
  waiting: Victim[];
  /** The board is the last that came, and nothing should be decided from it. */
  stale: boolean;
  open(errand: Errand | null): void;
}
