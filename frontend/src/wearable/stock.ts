/** All the server's tags, as officers see and handle them. */

import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { type Board, useBoard } from "../sync/board";
import { isAmong } from "../sync/session";
import type { Wearable } from "./state";

export const useStock = (): Board<Api["Wearables"]> =>
  useBoard(isAmong("OFFICERS") ? "/ws/v1/tags" : null);

export const withReadiness = (tags: readonly Wearable[], readiness: Wearable["readiness"]) =>
  tags.filter((tag) => tag.readiness === readiness);

const named = ({ id }: Wearable) => ({ params: { path: { tag: id } } });

export const takeIn = (tag: Wearable, incident_id: string) =>
  call(api.POST("/api/v1/tags/{tag}/incident", { ...named(tag), body: { incident_id } }));

export const reset = (tag: Wearable) => call(api.POST("/api/v1/tags/{tag}/reset", named(tag)));

export const retire = (tag: Wearable) => call(api.DELETE("/api/v1/tags/{tag}", named(tag)));
