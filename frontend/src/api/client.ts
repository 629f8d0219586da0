import { signal } from "@preact/signals";
import createClient from "openapi-fetch";
import { t } from "../i18n";
import { refusalInWords } from "../ui/refusals";
import type { paths } from "./schema";
import type { Api } from "./types";

const TIMEOUT_MS = 15_000;
const SLOW_TIMEOUT_MS = 120_000;

/** The server said no, and why. */
export class Refused extends Error {
  readonly code: string;

  constructor(
    readonly status: number,
    problem: Api["Problem"],
    /** How long the server asked us to stay away. */
    readonly retryAfterMs = 0,
  ) {
    super(refusalInWords(problem));
    this.code = problem.code;
  }
}

/** No answer, or one that is not our server's: a proxy's error page, a Wi-Fi portal. */
export class Unreachable extends Error {
  constructor() {
    super(t("The server cannot be reached."));
  }
}

function client(timeoutMs: number) {
  return createClient<paths>({
    baseUrl: globalThis.location?.origin,
    fetch: (request) => fetch(request, { signal: AbortSignal.timeout(timeoutMs) }),
  });
}

export const api = client(TIMEOUT_MS);
/** For photos, PDFs, and what the server must ask another about. */
export const slowApi = client(SLOW_TIMEOUT_MS);

/** How often the server has refused our credentials. */
export const credentialsRefused = signal(0);

type Answer<T> = { data?: T; error?: unknown; response: Response };

/** The body of a successful answer. Throws `Refused` or `Unreachable`, and nothing else. */
export async function call<T>(request: Promise<Answer<T>>): Promise<T> {
  const { data, error, response } = await request.catch(() => {
    throw new Unreachable();
  });
  if (response.ok && !response.redirected && data) return data;
  const problem = (error as Partial<Api["ErrorBody"]> | undefined)?.error;
  if (typeof problem?.code !== "string") throw new Unreachable();
  if (problem.code === "not_signed_in") credentialsRefused.value++;
  const seconds = response.headers.get("Retry-After");
  if (problem.code === "throttled" && seconds) {
    problem.message = t("Too many wrong attempts. Try again in {seconds} seconds.", { seconds });
  }
  if (problem.code === "busy" && seconds) {
    problem.message = t("The server is busy. Try again in {seconds} seconds.", { seconds });
    throw new Refused(response.status, problem, Number(seconds) * 1000 || 0);
  }
  throw new Refused(response.status, problem);
}

export const inIncident = (incident_id: string) => ({ params: { path: { incident_id } } });
export const onVehicle = (vehicle_id: string) => ({ params: { path: { vehicle_id } } });
export const atHospital = (hospital_id: string) => ({ params: { path: { hospital_id } } });
