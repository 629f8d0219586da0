import { useSignal } from "@preact/signals";
import { Undo2 } from "lucide-preact";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Checkbox, Form, TextField } from "../ui/Form";
import type { Position } from "../ui/position";
import { changeClosures } from "./closures";

export type Drawn = { points: Position[]; isArea: boolean };

export function partOf({ points, isArea }: Drawn): Api["ClosurePart"] {
  const kind = points.length < 2 ? "point" : isArea && points.length > 2 ? "polygon" : "line";
  return { kind, points };
}

interface Props {
  drawn: Drawn;
  exercise: boolean;
  /** Null ends the drawing. */
  onDrawn: (drawn: Drawn | null) => void;
}

export function ClosureForm({ drawn, exercise, onDrawn }: Props) {
  const reason = useSignal("");
  const { points } = drawn;
  async function close(): Promise<void> {
    const body = { name: reason.value.trim() || t("Road closed"), exercise, ...partOf(drawn) };
    const made = await call(api.POST("/api/v1/map/closures", { body }));
    changeClosures(exercise, (all) => [made, ...all.filter(({ id }) => id !== made.id)]);
    onDrawn(null);
  }
  return (
    <>
      <h2>{t("Close a road")}</h2>
      <Form submit={t("Close it")} disabled={points.length === 0} onSubmit={close}>
        <p>
          {t(
            "Tap the road to close it between two junctions. Tap on to draw a line along or across roads.",
          )}
        </p>
        {points.length > 2 && (
          <Checkbox
            label={t("Close the whole area inside")}
            value={drawn.isArea}
            onValue={(isArea) => onDrawn({ ...drawn, isArea })}
          />
        )}
        <Button
          icon={Undo2}
          disabled={points.length === 0}
          onPress={() => onDrawn({ ...drawn, points: points.slice(0, -1) })}
        >
          {t("Take back the last point")}
        </Button>
        <TextField
          label={t("Reason")}
          maxLength={200}
          value={reason.value}
          onValue={(text) => (reason.value = text)}
        />
      </Form>
      <Button look="quiet" onPress={() => onDrawn(null)}>
        {t("Cancel")}
      </Button>
    </>
  );
}
