import { encode } from "uqr";
import { expect, test, vi } from "vitest";
import { Collector, type Handover, writeFrames } from "./handover";

const INCIDENT = "5d0f9c1e-6c0b-4f0e-9a57-0b1c2d3e4f50";

function record(tag: string, notes: number, text = "Παπαδόπουλος, Łódź 🚑"): Handover {
  const events = Array.from({ length: notes }, () => ({
    id: crypto.randomUUID(),
    kind: "noted",
    victim: tag,
    at: "2026-10-25T00:30:00.000Z",
    data: { text },
    offset_s: -10_800,
    origin: { author: "Alpha 1", device: null },
  }));
  return { incident: INCIDENT, tag, events };
}

async function read(frames: string[]): Promise<Handover[]> {
  const [collector, whole] = [new Collector(INCIDENT), [] as Handover[]];
  for (const frame of frames) {
    const progress = collector.add(frame);
    if (progress.read.every(Boolean)) whole.push(await collector.take(progress.digest));
  }
  return whole;
}

test("two handovers read backwards, interleaved and with repeats, both come out whole", async () => {
  const [first, second] = [record("A1", 40), record("B2", 40)];
  const [ones, others] = await Promise.all([writeFrames(first), writeFrames(second)]);
  const mixed = [...ones.slice(1).reverse(), ...others.slice(1), ...ones, ...others.slice(0, 1)];

  expect(ones.length).toBeGreaterThan(2);
  expect(await read(mixed)).toEqual([first, second]);
});

test("no code has more than 77 modules a side", async () => {
  for (const frame of await writeFrames(record("A1", 300))) {
    expect(encode(frame, { ecc: "M", border: 0 }).size).toBeLessThanOrEqual(77);
  }
});

test.each([
  ["a changed character", (f: string) => f.replace(/.$/, f.endsWith("A") ? "B" : "A"), "damaged"],
  ["its end cut off", (f: string) => f.slice(0, -5), "damaged"],
  ["its head cut short", (f: string) => f.slice(0, 20), "damaged"],
  ["a number beyond its count", (f: string) => f.replace(/:\d+:\d+:/, ":3:2:"), "damaged"],
  ["too many codes", (f: string) => f.replace(/:\d+:\d+:/, ":1:999999:"), "too large"],
  ["a later format", (f: string) => f.replace("LRY1", "LRY2"), "newer version"],
])("a code with %s is refused", async (_, spoil, cause) => {
  const frames = await writeFrames(record("A1", 1));
  await expect(read(frames.map(spoil))).rejects.toThrow(cause);
});

test.each([crypto.randomUUID(), INCIDENT.replace(/0$/, "1")])(
  "a handover of another incident is refused",
  async (incident) => {
    const frames = await writeFrames({ ...record("A1", 1), incident });
    await expect(read(frames)).rejects.toThrow("another incident");
  },
);

test("an event that the fold cannot read is refused", async () => {
  const { events, ...rest } = record("A1", 1);
  const broken = events.map((event) => ({ ...event, kind: "treated", data: { minutes_ago: "x" } }));
  await expect(read(await writeFrames({ ...rest, events: broken }))).rejects.toThrow("damaged");
});

test("a record that is too large is neither shown nor inflated", async () => {
  await expect(writeFrames(record("A1", 1000))).rejects.toThrow("too large");

  const inflating = record("A1", 1, "x".repeat(2 ** 21));
  await expect(writeFrames(inflating)).rejects.toThrow("too large");
  vi.spyOn(Blob.prototype, "size", "get").mockReturnValueOnce(0);
  await expect(read(await writeFrames(inflating))).rejects.toThrow("too large");
});
