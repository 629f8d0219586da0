/** The vehicle or hospital at which this device works. */

import { signal } from "@preact/signals";
import type { Api, Session } from "../api/types";
import { remembered } from "./remembered";
import type { Link } from "./scene";
import { session } from "./session";

/** Set while a crew's or a hospital's page is open, for the status bar. */
export const stationLink = signal<{ id: string; link: Link; heardAt?: number } | null>(null);

/** Kept, so that the start page finds the way with no network. */
const posting = remembered<{ device: Session["device"]; page: string } | null>("station", null);

export function notePosting({ vehicle_id, hospital_id }: Api["Station"]): void {
  const page = vehicle_id ? `/crew/${vehicle_id}` : hospital_id && `/hospital/${hospital_id}`;
  const device = session.peek()?.device;
  posting.value = page && device ? { device, page } : null;
}

export function ownPage(): string | undefined {
  return posting.value?.device === session.value?.device ? posting.value?.page : undefined;
}
