/** One visit to a tag, as a gateway makes it. */

import { t } from "../i18n";
import type { Connection } from "./bluetooth";

const MOST_COMMANDS = 6;
const MOST_POLLS = 30;
const BETWEEN_POLLS_MS = 100;

export interface Server {
  report(frames: string[]): Promise<unknown>;
  /** Null when the tag is as it should be. */
  commandFor(challenge: string): Promise<string | null>;
}

/** Resolves once the server, having heard the tag's own word, has nothing more to tell it. */
export async function deliver(tag: Connection, server: Server): Promise<void> {
  for (let sent = 0; ; sent++) {
    await server.report((await tag.status()).toReversed());
    const challenge = await tag.challenge();
    const command = await server.commandFor(challenge);
    if (!command) return;
    if (sent === MOST_COMMANDS) throw notTaken();
    await tag.command(command);
    // The write's answer comes before the tag has acted. A new challenge comes after.
    for (let polls = 0; (await tag.challenge()) === challenge; polls++) {
      if (polls === MOST_POLLS) throw notTaken();
      await new Promise((resolve) => setTimeout(resolve, BETWEEN_POLLS_MS));
    }
  }
}

const notTaken = () => new Error(t("The tag did not take the change. Try again, or replace it."));
