import { effect, signal } from "@preact/signals";
import { api, call, credentialsRefused, Refused } from "../api/client";
import type { Role, Session } from "../api/types";
import { remembered } from "./remembered";

/** Who signed in last. It stays when the sign-in expires, so that triage goes on. */
export const session = remembered<Session | null>("session", null);

/** The server itself has said that we are not signed in. An outage never sets this. */
export const expired = signal(false);

const ADMINS: Role[] = ["admin"];
const COMMANDERS: Role[] = [...ADMINS, "mec"];
const OFFICERS: Role[] = [...COMMANDERS, "meo"];
const RESPONDERS: Role[] = [...OFFICERS, "mer"];
const OVERSEERS: Role[] = [...OFFICERS, "partner"];
const READERS: Role[] = [...RESPONDERS, "partner"];
const CREWS: Role[] = [...OFFICERS, "crew"];
const WARDS: Role[] = [...OFFICERS, "hospital"];
const GROUPS = { CREWS, WARDS, ADMINS, COMMANDERS, OFFICERS, OVERSEERS, RESPONDERS, READERS };

export type Group = keyof typeof GROUPS | "SIGNED_IN";

/** Decides only what is shown. The server decides what is allowed. */
export function isAmong(group: Group): boolean {
  if (session.value === null) return false;
  return group === "SIGNED_IN" || GROUPS[group].includes(session.value.role);
}

export function signedIn(fresh: Session): void {
  session.value = fresh;
  expired.value = false;
}

export async function signOut(): Promise<void> {
  await call(api.DELETE("/api/v1/session")).catch((error) => {
    if (!(error instanceof Refused)) throw error;
  });
  session.value = null;
}

let checking: Promise<void> | undefined;

/** Asks the server who we are. */
function checkSession(): Promise<void> {
  checking ??= (async () => {
    const before = session.peek();
    try {
      signedIn(await call(api.GET("/api/v1/session")));
    } catch (error) {
      // A refusal that was under way while someone signed in is about the old cookie.
      if (error instanceof Refused && error.status === 401 && session.peek() === before) {
        expired.value = true;
      }
    } finally {
      checking = undefined;
    }
  })();
  return checking;
}

export function watchSession(): void {
  effect(() => {
    credentialsRefused.value;
    if (!expired.peek()) void checkSession();
  });
  // Signing in from another tab renews this tab's cookie too.
  session.subscribe(() => {
    expired.value = false;
  });
}
