import type { Api } from "../api/types";

export const FORMATS: Record<Api["WebhookInfo"]["format"], string> = {
  json: "JSON",
  tep: "EDXL-TEP",
  fhir: "FHIR R4",
};
