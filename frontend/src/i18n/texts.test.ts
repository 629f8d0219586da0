import { describe, expect, test } from "vitest";
import paper from "../../../reports/words.json";
import de from "./de.json";
import fr from "./fr.json";

const screens = Object.values(
  import.meta.glob<string>(["../**/*.{ts,tsx}", "!../**/*.{test,d}.ts", "!./*"], {
    query: "?raw",
    import: "default",
    eager: true,
  }),
).join("\n");
const server = Object.values(
  import.meta.glob<string>(
    "../../../{accounts,health,incidents,reports,tags,triage,webapi}/**/*.py",
    {
      query: "?raw",
      import: "default",
      eager: true,
    },
  ),
).join("\n");

const LITERAL_CALL = /\bt\(\s*("(?:[^"\\]|\\.)*")\s*[,)]/g;
const asked = new Set<string>([...screens.matchAll(LITERAL_CALL)].map(([, s]) => JSON.parse(s)));

const placeholders = (text: string) => (text.match(/\{\w+\}/g) ?? []).toSorted().join();

test("t is only ever given a literal, so that every text can be found", () => {
  expect(asked).toContain("Immediate");
  expect(screens.replace(LITERAL_CALL, "").match(/\bt\(.*/g)).toBeNull();
});

describe.each<[string, Record<string, string>, number]>([
  ["German", de, 1],
  ["French", fr, 2],
])("%s", (_, texts, column) => {
  const known = Object.keys(texts);

  test("has every text of the screens", () => {
    expect([...asked].filter((text) => !texts[text])).toEqual([]);
  });

  test("keeps each text's placeholders", () => {
    expect(known.filter((text) => placeholders(text) !== placeholders(texts[text]))).toEqual([]);
  });

  test("has no text that neither the screens nor the server says", () => {
    expect(known.filter((text) => !asked.has(text) && !server.includes(`"${text}"`))).toEqual([]);
  });

  test("calls categories, stages, injuries and treatments what the printed sheets call them", () => {
    const categories = ["Immediate", "Urgent", "Minor", "Expectant", "Not breathing", "Dead"];
    const printed = [
      ...categories.map((word) => [word, ...paper.texts[word]]),
      ...Object.values(paper.terms),
    ].filter(([english]) => asked.has(english));
    expect(printed.map(([english]) => texts[english].replaceAll("’", "'"))).toEqual(
      printed.map((words) => words[column]),
    );
  });
});
