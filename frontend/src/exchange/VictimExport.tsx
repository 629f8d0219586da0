import { Download } from "lucide-preact";
import { slowApi } from "../api/client";
import { Button } from "../ui/Button";
import type { Subject } from "../victim/subject";
import { save } from "./saving";

const FORMATS = [
  ["tep.xml", "EDXL-TEP"],
  ["fhir.json", "FHIR"],
] as const;

export function VictimExport({ scene, tag, disabled }: Subject & { disabled: boolean }) {
  const params = { path: { incident_id: scene.id, tag } };
  return (
    <>
      {FORMATS.map(([ending, name]) => {
        const path = `/api/v1/incidents/{incident_id}/victims/{tag}/${ending}` as const;
        const request = () => slowApi.GET(path, { params, parseAs: "blob" });
        return (
          <Button
            key={ending}
            icon={Download}
            disabled={disabled}
            onPress={() => save(request(), `${tag}.${ending}`)}
          >
            {name}
          </Button>
        );
      })}
    </>
  );
}
