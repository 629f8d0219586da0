/** The incident that is open on this device: its replica, kept up with the server and the outbox. */

import { signal, untracked } from "@preact/signals";
import { api, call, inIncident, Refused, Unreachable } from "../api/client";
import type { Api, Incident } from "../api/types";
import type { Fact, Stamp } from "../domain/events";
import { isForLogbook, Logbook, type SceneFact } from "../domain/logbook";
import { stillLost } from "../domain/losses";
import { Replica } from "../domain/replica";
import { isRetiming, retimed } from "../domain/retiming";
import { isTagReport, TagReports } from "../domain/tagReports";
import { isForTransportLog, TransportLog } from "../domain/transportLog";
import type { Outgoing } from "./db";
import {
  forgetLost,
  isReplaced,
  keepEntries,
  keepIncident,
  loadJournal,
  loadLost,
  noteMissing,
  startOver,
} from "./journal";
import { keepRunning } from "./loop";
import { discarded, happenedAt, outbox } from "./outbox";
import { recall, remember } from "./remembered";
import { serverNow } from "./serverClock";
import { session } from "./session";
import { listen, type Update } from "./socket";
import { keepThumbnails } from "./thumbnails";

/** Updates that come faster than this are drawn and stored together. */
const FRAME_MS = 250;
const REMEMBER_EVERY_MS = 5000;

/** "unknown": the server lacks the incident. "forbidden": it will not show it to us. */
export type Link = "connecting" | "live" | "offline" | "unknown" | "forbidden";

export class Scene {
  readonly replica = new Replica();
  readonly logbook = new Logbook();
  readonly tagReports = new TagReports();
  readonly transportLog = new TransportLog();
  readonly info = signal<Incident | null>(null);
  readonly loaded = signal(false);
  readonly link = signal<Link>("connecting");
  /** When the picture was last known to be whole, by the server's clock. */
  readonly heardAt = signal<number | null>(null);
  /** What the server lost in a restore, and this device cannot send. */
  readonly lost = signal<readonly Api["Entry"][]>([]);

  #epoch = "";
  #cursor = 0;
  /** How far the copy on this device reached when the server last described the incident. */
  #stored = Number.POSITIVE_INFINITY;
  #hangUp = new AbortController();
  #arrived: Api["Entry"][] = [];
  #frame: ReturnType<typeof setTimeout> | undefined;
  #cleanUps: (() => void)[] = [];

  constructor(readonly id: string) {
    this.heardAt.value = recall(`heard:${id}`, null);
    const loop = keepRunning((stopped) => this.#follow(stopped), 500);
    this.#cleanUps = [
      loop.stop,
      () => this.#hangUp.abort(),
      session.subscribe(loop.wake),
      keepThumbnails(this),
      outbox.subscribe((items) => this.#showOutbox(items)),
      discarded.subscribe((items) =>
        this.#showOutbox(items.map((item) => ({ ...item, state: "rejected" }))),
      ),
    ];
  }

  close(): void {
    for (const cleanUp of this.#cleanUps) cleanUp();
  }

  async refreshInfo(): Promise<Incident> {
    const info = await call(api.GET("/api/v1/incidents/{incident_id}", inIncident(this.id)));
    if (info.id !== this.id) throw new Unreachable();
    // With its storage full, a screen can still watch.
    const kept = await keepIncident(info).catch(() => null);
    this.#stored = kept?.cursor ?? Number.POSITIVE_INFINITY;
    if (this.info.peek()?.closed_at && !info.closed_at) this.#hangUp.abort();
    this.info.value = info;
    return info;
  }

  async forgetLost(): Promise<void> {
    await forgetLost(this.id);
    this.lost.value = [];
  }

  /** Starting and recovering are the same: read on from the cursor, then listen. */
  async #follow(stopped: AbortSignal): Promise<void> {
    try {
      if (!this.#epoch) await this.#load();
      await this.#catchUp();
      if (stopped.aborted) return;
      this.link.value = "live";
      const path = `/ws/v1/incidents/${this.id}?after=${this.#cursor}`;
      this.#hangUp = new AbortController();
      await listen(path, (update) => this.#take(update), this.#hangUp.signal);
      this.link.value = "offline";
    } catch (error) {
      const status = error instanceof Refused ? error.status : 0;
      this.link.value = status === 404 ? "unknown" : status === 403 ? "forbidden" : "offline";
      if (status === 404 && this.info.value) noteMissing(this.info.value);
      throw error;
    }
  }

  async #load(): Promise<void> {
    try {
      const { kept, entries } = await loadJournal(this.id);
      this.info.value = kept?.info ?? null;
      this.#epoch = kept?.epoch ?? "";
      this.#cursor = kept?.cursor ?? 0;
      this.#put(entries);
    } catch {
      // The server may still give it. If not, the next round tries the database again.
    }
    this.loaded.value = true;
  }

  async #catchUp(): Promise<void> {
    const info = await this.refreshInfo();
    if (this.#epoch && isReplaced({ epoch: this.#epoch, cursor: this.#cursor }, info)) {
      await this.#flush();
      await startOver(info);
      this.#drop([...this.replica.all(), ...this.logbook.all()]);
      this.tagReports.clear();
      this.transportLog.clear();
      this.#showOutbox(outbox.peek());
      this.#cursor = 0;
    }
    this.#epoch = info.epoch;
    // Closing cleared the device, so a reopened incident is fetched and stored anew.
    if (!info.closed_at) this.#cursor = Math.min(this.#cursor, this.#stored);
    // A responder has no use for a closed one, and only listens for its reopening.
    else if (session.peek()?.role === "mer") this.#cursor = info.seq;
    for (let more = true; more; ) {
      const params = { path: { incident_id: this.id }, query: { after: this.#cursor } };
      const page = await call(api.GET("/api/v1/incidents/{incident_id}/events", { params }));
      if (!this.#take(page)) throw new Unreachable();
      more = page.more;
    }
    await this.#flush();
    // Only now, since until then all that the server still has would count as lost.
    this.lost.value = await loadLost(this.id).catch(() => []);
  }

  /** False if the update does not continue what we have. */
  #take({ epoch, seq, events }: Update): boolean {
    if (epoch !== this.#epoch || seq !== this.#cursor + events.length) return false;
    this.#cursor = seq;
    this.#arrived.push(...events);
    if (this.#frame === undefined) void this.#flush();
    return true;
  }

  async #flush(): Promise<void> {
    clearTimeout(this.#frame);
    this.#frame = setTimeout(() => {
      this.#frame = undefined;
      if (this.#arrived.length > 0) void this.#flush();
    }, FRAME_MS);
    const entries = this.#arrived.splice(0);
    this.#put(entries);
    if (this.lost.peek().length > 0) this.lost.value = stillLost(this.lost.peek(), entries);
    if (Math.abs(serverNow() - (this.heardAt.peek() ?? 0)) > REMEMBER_EVERY_MS) {
      this.heardAt.value = serverNow();
      remember(`heard:${this.id}`, serverNow());
    }
    // What fails here is made up for by the next start, from the cursor that was stored.
    await Promise.allSettled([
      keepEntries(this.id, this.#epoch, entries),
      entries.some(changesIncident) && this.refreshInfo(),
    ]);
  }

  #showOutbox(items: readonly Outgoing[]): void {
    const [fresh, refused]: [AnyEvent[], AnyEvent[]] = [[], []];
    for (const item of items) {
      if (item.incident !== this.id || item.unchecked) continue;
      const known = this.replica.peek(item.event.id) ?? this.logbook.peek(item.event.id);
      if (item.state !== "rejected" && !known) {
        fresh.push({ ...item.event, at: happenedAt(item), author: item.origin.author });
      } else if (item.state === "rejected" && known && known.seq === undefined) {
        refused.push(known);
      }
    }
    this.#put(fresh);
    this.#drop(refused);
  }

  /** A kind from a newer server passes as well: the fold leaves aside what it does not know. */
  #put(events: AnyEvent[]): void {
    this.replica.put(events.filter((event) => event.victim) as Fact[]);
    this.logbook.put(events.filter(isForLogbook) as SceneFact[]);
    this.tagReports.put(events.filter(isTagReport));
    this.transportLog.put(events.filter(isForTransportLog));
    const retimings = events.filter(isRetiming);
    this.replica.put(retimed(retimings, this.replica));
    this.logbook.put(retimed(retimings, this.logbook));
  }

  #drop(events: AnyEvent[]): void {
    this.replica.drop(events.filter((event) => event.victim) as Fact[]);
    this.logbook.drop(events);
  }
}

type AnyEvent = Stamp & { kind: string; victim?: string | null };

const changesIncident = (event: AnyEvent) =>
  !event.victim &&
  ![isForLogbook, isTagReport, isForTransportLog, isRetiming].some((is) => is(event));

export const scene = signal<Scene | null>(null);

/** Makes `id` the open incident. It stays open, and in sync, while other screens are shown. */
export function enter(id: string): Scene {
  return untracked(() => {
    if (scene.value?.id === id) return scene.value;
    scene.value?.close();
    scene.value = new Scene(id);
    return scene.value;
  });
}

export function leave(): void {
  scene.value?.close();
  scene.value = null;
}
