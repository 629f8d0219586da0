import { expect, test } from "vitest";
import { afterSteps, type CrewBoard, missionOf, reliefsOf, type Step } from "./steps";

const BOARD = {
  vehicles: [{ id: "v", status: "busy", lat: 1, lon: 2 }],
  missions: [
    {
      ...{ id: "m", state: "to_scene", vehicle_id: "v", hospital_id: "h", relieving_id: null },
      ...{ victims: ["A", "B"], aboard: [], unplanned: [], eta_s: 60, eta_source: "road" },
    },
  ],
  routes: [{ id: "m" }],
} as unknown as CrewBoard;

const after = (...steps: Step[]) => afterSteps(BOARD, "v", steps);
const loaded = (...victims: string[]): Step => ({ kind: "loaded", victims });
const statusOn = (board: CrewBoard) => board.vehicles[0]?.status;

test("someone who was not planned is taken, and marked", () => {
  expect(missionOf(after(loaded("A"), loaded("X"), loaded("X")), "v")).toMatchObject({
    victims: ["A", "B", "X"],
    aboard: ["A", "X"],
    unplanned: ["X"],
  });
});

test("undoing a loading leaves the mission as it was", () => {
  expect(after(loaded("A", "X"), { kind: "unloaded", victims: ["A", "X"] })).toEqual(BOARD);
});

test("leaving drops those not aboard, and the time and route of the drive to the scene", () => {
  const board = after(loaded("A"), { kind: "departed", hospital_id: "other" });
  expect(missionOf(board, "v")).toMatchObject({
    state: "to_hospital",
    victims: ["A"],
    hospital_id: "other",
    eta_s: null,
  });
  expect(board.routes).toEqual([]);
});

test("handing over frees the vehicle", () => {
  const board = after(loaded("A"), { kind: "departed" }, { kind: "handed_over" });
  expect([board.missions, statusOn(board)]).toEqual([[], "available"]);
});

test("a breakdown before loading ends the mission for this vehicle", () => {
  const board = after({ kind: "broken" });
  expect([board.missions, statusOn(board)]).toEqual([[], "broken"]);
  expect(statusOn(after({ kind: "broken" }, { kind: "available" }))).toBe("available");
});

test("after a breakdown those aboard wait at the vehicle, and drive on once it is mended", () => {
  const steps: Step[] = [loaded("A"), { kind: "broken" }];
  expect(reliefsOf(after(...steps), "v")).toMatchObject([{ victims: ["A"], lat: 1, lon: 2 }]);

  const mended = after(...steps, { kind: "available" });
  expect(mended.missions).toMatchObject([{ state: "to_hospital", aboard: ["A"], vehicle_id: "v" }]);
  expect([reliefsOf(mended, "v"), statusOn(mended)]).toEqual([[], "busy"]);
});
