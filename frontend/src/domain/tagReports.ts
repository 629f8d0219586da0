/** What the server has written into the journal about wearable tags. No device ever sends it. */

import { signal } from "@preact/signals";
import type { Fact, Stamp } from "./events";

type Trouble = "removed" | "silent" | "low_battery" | "faulty" | "taken";
export type Condition = Trouble | "paired" | "no_gateway";

export interface TagReport extends Stamp {
  kind: "tag_reported";
  seq: number;
  data: { tag: string | null; condition: Condition; present: boolean };
}

export function isTagReport(event: { kind: string }): event is TagReport {
  return event.kind === "tag_reported";
}

export class TagReports {
  #latest = new Map<string | null, Map<Condition, TagReport>>();
  readonly version = signal(0);

  /** The reports of what holds for a tag now. Under null, those about the gateways. */
  holding(tag: string | null): TagReport[] {
    this.version.value;
    return [...(this.#latest.get(tag)?.values() ?? [])].filter(({ data }) => data.present);
  }

  holds(tag: string | null, condition: Condition): boolean {
    return this.holding(tag).some(({ data }) => data.condition === condition);
  }

  /** Whether the server ever reported on it, which it does only for a wearable. */
  knows(tag: string): boolean {
    this.version.value;
    return this.#latest.has(tag);
  }

  /** The tag that made an entry. The server signs a press or a reading "Tag" and the tag's ID. */
  makerOf({ author = "" }: Stamp): string | undefined {
    const tag = /^Tag (.+)/.exec(author)?.[1];
    // "Tag 1" may also be a German team's call sign.
    return tag && this.knows(tag) ? tag : undefined;
  }

  put(reports: readonly TagReport[]): void {
    for (const report of reports) {
      const { tag = null, condition } = report.data;
      const own = this.#latest.get(tag) ?? new Map<Condition, TagReport>();
      if (report.seq > (own.get(condition)?.seq ?? 0)) own.set(condition, report);
      this.#latest.set(tag, own);
    }
    if (reports.length > 0) this.version.value = this.version.peek() + 1;
  }

  clear(): void {
    this.#latest.clear();
    this.version.value = this.version.peek() + 1;
  }
}

const MOST_READINGS = 20;

/** Hours of a sensor's readings would not fit in a handover's codes. The server has them all. */
export function withFewReadings(family: Fact[], reports: TagReports): Fact[] {
  const sensed = family.filter((event) => event.kind === "measured" && reports.makerOf(event));
  const leftOut = new Set(sensed.slice(0, -MOST_READINGS));
  return family.filter((event) => !leftOut.has(event));
}
