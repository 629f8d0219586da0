import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import trees from "../../../tests/vectors/protocol_trees.json";
import vectors from "../../../tests/vectors/protocols.json";
import { assess, type Findings, type Protocol } from "./protocol";

const CARDS = new URL("../../../../shared/data/cards/bus-crash.json", import.meta.url);

const protocols = trees as Protocol[];
const named = (name: string) => protocols.find((protocol) => protocol.name === name) as Protocol;

test.each(vectors.cases)("$protocol: $name", (vector) => {
  const { category, ask } = assess(named(vector.protocol), vector.findings as Findings);
  expect({ category, ask: ask?.finding }).toEqual(vector.expect);
});

// Most totals are red, so a probe that is green at only one total tells them apart.
test.each(vectors.cases.filter((vector) => vector.total))("points of $name", (vector) => {
  const probe = structuredClone(named(vector.protocol));
  probe.scores.total.totals = probe.scores.total.totals.slice(0, 3);
  const [above, exactly, below] = probe.scores.total.totals;
  [above.at_least, exactly.at_least, below.at_least] = [vector.total + 1, vector.total, 0];
  expect(assess(probe, vector.findings as Findings).category).toBe("yellow");
});

test.each(protocols)("$name keeps every tap, under a name that the vectors know", (protocol) => {
  const cases = vectors.cases.filter((vector) => vector.protocol === protocol.name);
  const known = cases.flatMap((vector) => Object.keys(vector.findings));
  function walk(tapped: Findings): void {
    const { ask, given } = assess(protocol, tapped);
    expect(Object.entries(given)).toEqual(Object.entries(tapped));
    for (const { name, value } of ask?.answers ?? []) {
      expect(known).toContain(name);
      walk({ ...tapped, [name]: value });
    }
  }
  walk({});
});

test.runIf(process.env.CI || existsSync(CARDS))("the cards of the bus crash get their key", () => {
  const cards = JSON.parse(readFileSync(CARDS, "utf8"));
  expect(cards).toHaveLength(16);
  for (const card of cards) {
    expect(assess(named(card.protocol), card.findings).category).toBe(card.key);
  }
});
