import type { Api } from "../api/types";
import type { Victim } from "../domain/fold";
import type { Zone } from "../domain/logbook";
import type { Position } from "../ui/position";

export type Subject = "scene" | "transport";

/** What a map shows, and whom it tells of a tap. */
export interface Contents {
  /** The scene, or whatever else the map is about. */
  centre: Position;
  /** Show the closures of exercises too. */
  exercise?: boolean;
  /** It shows an earlier time, to which the present closures do not belong. */
  past?: boolean;
  victims?: readonly Victim[];
  zones?: readonly Zone[];
  fleet?: Partial<Api["Fleet"]>;
  /** The id of the vehicle or hospital to highlight. */
  own?: string;
  /** Corners to outline. */
  area?: readonly Position[];
  /** A closure that is being drawn. */
  sketch?: Api["ClosurePart"];
  /** The place that a form holds. */
  pin?: Position | null;
  /** Where this device is. */
  me?: Position | null;
  /** The map goes there whenever it is given a new list. */
  show?: readonly Position[];
  /** What it follows at first. By default the transport, if any is under way. */
  subject?: Subject;
  onPick?: (point: Position) => void;
  onVehicle?: (id: string) => void;
  onHospital?: (id: string) => void;
  onVictim?: (tag: string) => void;
}
