import { expect, test } from "vitest";
import vectors from "../../../tests/vectors/unseen.json";
import { replacedUnseen, VERDICTS, type Verdict } from "./heads";

test.each(vectors.cases)("a batch scan over $heads replaces what the server would", (vector) => {
  const heads = new Map(vector.heads.map((category) => [category, category as Verdict]));
  const replaced = VERDICTS.map((to) => [to, replacedUnseen(heads, to)]);
  expect(Object.fromEntries(replaced)).toEqual(vector.replaced);
});
