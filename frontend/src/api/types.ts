import type { components } from "./schema";

/** The server's shapes, generated from its OpenAPI schema. */
export type Api = components["schemas"];
export type Incident = Api["IncidentInfo"];
export type Session = Api["Session"];
export type Role = Api["Role"];
