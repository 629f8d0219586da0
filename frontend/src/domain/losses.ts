/** What a restored server lacks, and this device saw but cannot send again. */

import type { Api } from "../api/types";
import { isRetiming } from "./retiming";
import { isTagReport } from "./tagReports";

type Entry = Api["Entry"];

/** Of entries that cannot be sent again, those that do not come back by themselves. */
export function worthKeeping(entry: Entry): boolean {
  // Tags repeat their state, and a hospital is asked again to acknowledge.
  const isRepeated = isTagReport(entry) || entry.data.how === "acknowledged";
  // A retimed event is sent again with its new time.
  return !isRepeated && !isRetiming(entry) && entry.kind !== "erased";
}

/** A mission or an admission is one loss, as it last was. */
export function subjectOf({ id, kind, data }: Entry): string {
  if (kind === "mission_changed") return `mission ${data.mission}`;
  return kind === "received" ? `admission ${data.tag}` : id;
}

export function latestOfEach(entries: readonly Entry[]): Entry[] {
  return [...new Map(entries.map((entry) => [subjectOf(entry), entry])).values()];
}

/** Those that `arrived` does not make up for. A crew and a hospital report theirs under new ids. */
export function stillLost(lost: readonly Entry[], arrived: readonly Entry[]): Entry[] {
  const ids = new Set(arrived.map(({ id }) => id));
  const news = arrived.filter(worthKeeping);
  const isRetold = (old: Entry) =>
    news.some((one) => Date.parse(one.received_at) > Date.parse(old.received_at) && same(one, old));
  return lost.filter((old) => !ids.has(old.id) && !isRetold(old));
}

function same(one: Entry, old: Entry): boolean {
  if (one.kind !== old.kind) return false;
  const fields = {
    mission_changed: ["state", "vehicle_id", "hospital_id", "victims"],
    received: ["tag", "hospital_id"],
    incident_changed: Object.keys(old.data),
    isan_added: ["isan"],
  }[old.kind];
  const said = (entry: Entry) => JSON.stringify(fields?.map((field) => entry.data[field]));
  return fields !== undefined && said(one) === said(old);
}
