import type { Api } from "../api/types";

export type Patient = Api["Patient"];

/** By any of their tags. A tag may be in use in two incidents, so those still to come go first. */
export function withTag(patients: readonly Patient[], tag: string): Patient | undefined {
  const found = patients.filter(({ victim }) => victim.tags.includes(tag));
  return found.find(({ progress }) => progress !== "here") ?? found[0];
}
