import type { Api } from "../api/types";

/** What is open over the inbox, and for which alert. */
export type Errand = { is: "map" | "place" | "move" | "undo"; id: string };

/** What the inbox gives each of its cards. */
export interface Desk {
  stale: boolean;
  /** The server's clock less this device's. */
  offsetMs: number;
  /** Of all alerts, fetched once for the whole page. */
  files: Api["AlertFile"][];
  open(errand: Errand | null): void;
}
