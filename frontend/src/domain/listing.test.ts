import { expect, test } from "vitest";
import type { Victim } from "./fold";
import { sorted } from "./listing";

const victims = Array.from(
  { length: 300 },
  (_, n) => ({ id: `T${(n * 77) % 300}`, age: n % 7 ? (n * 31) % 40 : null }) as Victim,
);

test.each([false, true])(
  "the first few are those of the whole order (descending: %s)",
  (descending) => {
    const all = sorted(victims, { by: "age", descending });
    expect([all[0].age, all.at(-1)?.age]).toEqual([descending ? 39 : 0, null]);
    for (const limit of [1, 10, 299, 400]) {
      expect(sorted(victims, { by: "age", descending }, limit)).toEqual(all.slice(0, limit));
    }
  },
);
