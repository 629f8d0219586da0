import { afterEach, expect, test, vi } from "vitest";
import { type Device, visit } from "./bluetooth";
import { deliver } from "./delivery";

afterEach(() => vi.useRealTimers());

/** A tag that acts on a command only after `lag` reads of its challenge. */
function exchange(commands: string[], lag: number) {
  const log: string[] = [];
  let [done, wait] = [0, Number.NaN];
  const tag = {
    status: async () => [`state ${done}`, "press"],
    async challenge() {
      if (wait-- === 0) done++;
      return `challenge ${done}`;
    },
    async command(sealed: string) {
      log.push(sealed);
      wait = lag;
    },
  };
  const server = {
    report: async (frames: string[]) => log.push(frames.join()),
    commandFor: async () => commands.shift() ?? null,
  };
  vi.useFakeTimers();
  const ended = deliver(tag, server).then(() => log, String);
  return vi.runAllTimersAsync().then(() => ended);
}

test("after each command, the state that follows from it is reported", async () => {
  expect(await exchange(["bind", "show"], 3)).toEqual([
    "press,state 0",
    "bind",
    "press,state 1",
    "show",
    "press,state 2",
  ]);
});

test("a tag that never acts, or never agrees, is a failure and no tick", async () => {
  expect(await exchange(["show"], Infinity)).toMatch("did not take the change");
  expect(await exchange(Array(50).fill("show"), 0)).toMatch("did not take the change");
});

test.each([
  ["does not answer", () => new Promise(() => {})],
  ["does not answer", () => Promise.reject(new DOMException("", "NetworkError"))],
  ["not a Larrey tag", () => Promise.reject(new DOMException("", "NotFoundError"))],
])("a visit that fails says '%s', and lets go of the tag", async (words, getPrimaryService) => {
  vi.useFakeTimers();
  const gatt = { connect: async () => {}, disconnect: vi.fn(), getPrimaryService };
  const ended = visit({ gatt } as Device, async () => "reached").catch(String);
  await vi.runAllTimersAsync();

  expect(await ended).toMatch(words);
  expect(gatt.disconnect).toHaveBeenCalledOnce();
});
