/** Whether entries wait because the server's disk is full, and not because of the network. */

import { computed, signal } from "@preact/signals";
import { Refused } from "../api/client";

type Sending = () => Promise<void>;

// By sender, since a nearly full disk may take an event and still refuse a photo.
const heldUp = signal<readonly Sending[]>([]);

export const serverIsFull = computed(() => heldUp.value.length > 0);

/** `send`, with each outcome kept until the next. */
export function mindingRoom(send: Sending): Sending {
  return async () => {
    let isFull = false;
    try {
      await send();
    } catch (error) {
      isFull = error instanceof Refused && error.code === "disk_full";
      throw error;
    } finally {
      const others = heldUp.peek().filter((other) => other !== send);
      heldUp.value = isFull ? [...others, send] : others;
    }
  };
}
