import { expect, test } from "vitest";
import type { CrewBoard, Mission } from "../domain/steps";
import { candidates } from "./hospitals";

test("hospitals come nearest first, and one is not full for the victim who fills it", () => {
  const free = { red: 0, yellow: 1, green: 1 };
  const board = {
    hospitals: [
      { id: "ours", lat: 52.1, lon: 10, free },
      { id: "near", lat: 52.01, lon: 10, free },
    ],
    patients: [{ mission_id: "m", victim: { category: "red", hospital_id: "ours" } }],
  } as CrewBoard;

  const found = candidates(board, { id: "m" } as Mission, { lat: 52, lon: 10 });

  expect(found.map(({ hospital, room }) => `${hospital.id} ${room.red}`)).toEqual([
    "near 0",
    "ours 1",
  ]);
  expect(found[0]?.metres).toBeCloseTo(1112, -1);
});
