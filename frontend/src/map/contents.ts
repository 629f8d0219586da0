import type { Api } from "../api/types";
import type { Victim } from "../domain/fold";
import type { Zone } from "../domain/logbook";
import type { Position } from "../ui/position";

/** What a map shows, and whom it tells of a tap. */
export interface Contents {
  /** The scene, or whatever else the map is about. */
  centre: Position;
  /** Show the closures of exercises too. */
  exercise?: boolean;
  victims?: readonly Victim[];
  zones?: readonly Zone[];
  fleet?: Partial<Api["Fleet"]>;
  /** The id of the vehicle or hospital to highlight. */
  own?: string;
  /** Corners to outline. */
  area?: readonly Position[];
  onPick?: (point: Position) => void;
  onVehicle?: (id: string) => void;
  onHospital?: (id: string) => void;
  onVictim?: (tag: string) => void;
}
