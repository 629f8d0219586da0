import { signal } from "@preact/signals";

/** The incident through which the demo's tour is leading. Apart from the tour, which loads later. */
export const touring = signal<string | null>(null);
