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
function subjectOf({ id, kind, data }: Entry): string {
  if (kind === "mission_changed") return `mission ${data.mission}`;
  return kind === "received" ? `admission ${data.tag}` : id;
}

export function latestOfEach(entries: readonly Entry[]): Entry[] {
  return [...new Map(entries.map((entry) => [subjectOf(entry), entry])).values()];
}

/** Those that `arrived` does not make up for. A crew and a hospital report theirs under new ids. */
export function stillLost(lost: readonly Entry[], arrived: readonly Entry[]): Entry[] {
  const byId = new Map(arrived.map((entry) => [entry.id, entry]));
  const news = arrived.filter(worthKeeping);
  const isBack = (old: Entry) => {
    const one = byId.get(old.id);
    return one !== undefined && !isEcho(one, old);
  };
  const isRetold = (old: Entry) =>
    news.some((one) => isLater(one, old) && same(one, old) && !isEcho(one, old));
  return lost.filter((old) => !isBack(old) && !isRetold(old));
}

const isLater = (one: Entry, old: Entry) =>
  Date.parse(one.received_at) > Date.parse(old.received_at);

/** An uplink brings back the record of our own mission, and not the mission. */
const isEcho = (one: Entry, old: Entry) =>
  old.kind === "mission_changed" && !old.relayed_by && !!one.relayed_by;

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
