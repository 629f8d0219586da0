import { expect, test } from "vitest";
import { checkCharacter, isUntagged, normalise, readTyped, untaggedId } from "./tagIds";

test("case and spaces do not matter", () => {
  expect(normalise(" grekb 000 001\n")).toBe("GREKB000001");
});

test.each(["", "ß1", "A_1", "https://example.org", "1".repeat(65)])("%j is no ID", (text) => {
  expect(normalise(text)).toBeNull();
});

test("the check character is that of ISO 7064's own example", () => {
  expect(checkCharacter("A12425GABC1234002")).toBe("M");
});

test("a typed check character is checked and taken off", () => {
  const check = checkCharacter("GREKB000012");
  expect(readTyped(`grekb000012 ${check}`)).toEqual({ tag: "GREKB000012", check: "right" });
  expect(readTyped(`GREKB000013${check}`)?.check).toBe("wrong");
  expect(readTyped("GREKB000012")).toEqual({ tag: "GREKB000012", check: "none" });
});

test("an ID for a victim with no tag is a valid one", () => {
  const id = untaggedId(Uint8Array.from([0, 1, 17, 18, 31, 32, 255, 10, 20, 27]));
  expect(id).toBe("NT-01HJZ-0ZAMV");
  expect([normalise(id), isUntagged(id)]).toEqual([id, true]);
});

test("a wearable's code holds its ID, and no other prefix is taken off", () => {
  expect(["LRYT:GREKB000001", "lryt:grekb000001"].map(normalise)).toEqual([
    "GREKB000001",
    "GREKB000001",
  ]);
  expect(["LRYT:", "LRYT:LRYT:A", "A LRYT:B"].map(normalise)).toEqual([null, null, null]);
});
