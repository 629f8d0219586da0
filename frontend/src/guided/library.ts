/** The server's protocols, kept on this device for use with no network. */

import { computed } from "@preact/signals";
import { api, call, Unreachable } from "../api/client";
import type { Api } from "../api/types";
import { keepRunning } from "../sync/loop";
import { remembered } from "../sync/remembered";
import { scene } from "../sync/scene";
import { expired, isAmong, session } from "../sync/session";

const REFRESH_MS = 120_000;

export const protocols = remembered<Api["ProtocolInfo"][]>("protocols", []);

export const protocolNamed = (name: string | null) =>
  protocols.value.find((protocol) => protocol.name === name);

/** By name, as a drop-down takes them. */
export const protocolTitles = (): Record<string, string> =>
  Object.fromEntries(protocols.value.map(({ name, title }) => [name, title]));

export async function refreshProtocols(): Promise<void> {
  if (!isAmong("READERS") || expired.value) return;
  const answer = await call(api.GET("/api/v1/protocols"));
  // Anything can answer 200, and must not wipe what we have.
  if (!Array.isArray(answer.protocols)) throw new Unreachable();
  protocols.value = answer.protocols;
}

export function keepProtocols(): void {
  const loop = keepRunning(refreshProtocols, REFRESH_MS);
  // A protocol is often chosen moments after it was added.
  const chosen = computed(() => scene.value?.logbook.settings.value.protocol);
  for (const cause of [session, chosen]) cause.subscribe(loop.wake);
}
