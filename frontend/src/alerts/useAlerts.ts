import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { useBoard } from "../sync/board";
import { expired, isAmong } from "../sync/session";
import type { Alert } from "./needs";

/** The alerts, live, for those who may read them. */
export function useAlerts(isWanted = true) {
  const mayRead = isWanted && isAmong("OVERSEERS");
  const board = useBoard<Api["Alerts"]>(mayRead ? "/ws/v1/alerts" : null);
  return {
    alerts: board.rows?.alerts,
    stale: mayRead && (board.link === "stale" || expired.value),
    offsetMs: board.offsetMs ?? 0,
  };
}

export function change({ id }: Alert, body: Api["AlertChange"]): Promise<Alert> {
  return call(api.PATCH("/api/v1/alerts/{alert_id}", { params: { path: { alert_id: id } }, body }));
}

export async function acknowledge(alerts: readonly Alert[]): Promise<void> {
  await Promise.all(alerts.map((alert) => change(alert, { acknowledged: true })));
}
