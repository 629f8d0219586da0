import { afterEach, expect, test, vi } from "vitest";
import { call } from "../api/client";
import { keepRunning } from "./loop";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("a busy server is left alone for as long as it asks, and then asked again", async () => {
  vi.useFakeTimers();
  vi.stubGlobal("addEventListener", () => {});
  vi.stubGlobal("document", new EventTarget());
  const response = new Response(null, { status: 429, headers: { "Retry-After": "20" } });
  const busy = { response, error: { error: { code: "busy", message: "" } } };
  const work = vi.fn(() => call<void>(Promise.resolve(busy)));

  const loop = keepRunning(work, 1000);
  await vi.advanceTimersByTimeAsync(1000);
  loop.wake();
  await vi.advanceTimersByTimeAsync(18_000);
  expect(work).toHaveBeenCalledTimes(1);

  await vi.advanceTimersByTimeAsync(2000);
  expect(work).toHaveBeenCalledTimes(2);
  loop.stop();
});
