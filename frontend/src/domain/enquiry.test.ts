import { expect, test } from "vitest";
import { enquire } from "./enquiry";
import type { Fact } from "./events";
import { fold } from "./fold";
import { soundsLike, wordsOf } from "./names";

const alike = (a: string, b: string) => soundsLike(wordsOf(a)[0], wordsOf(b)[0]);

test.each([
  ["Mueller", "Müller"],
  ["MULLER", "Müller"],
  ["Maier", "Meyer"],
  ["Schmitt", "Schmidt"],
  ["Strauss", "Strauß"],
  ["Papadopoulos", "Παπαδόπουλος"],
  ["Παπαδοπούλου", "Papadopoulou"],
  ["Lukasz", "Łukasz"],
  ["Lucas", "Łukasz"],
  ["Wojcik", "Wójcik"],
  ["Yilmaz", "Yılmaz"],
  ["Shevchenko", "Шевченко"],
  ["Muhammad", "Mohammed"],
  ["Katherine", "Catherine"],
  ["Sofia", "Sophie"],
  ["oneill", "O'Neill"],
  ["Lef", "Lefèvre"],
  ["王", "王"],
])("%s finds %s", (asked, known) => expect(alike(asked, known)).toBe(true));

test.each([
  ["Anna", "Emil"],
  ["Müller", "Meyer"],
  ["Jan", "Ben"],
  ["王", "李"],
])("%s does not find %s", (asked, known) => expect(alike(asked, known)).toBe(false));

const PEOPLE = {
  ANNA: { name: "Anna", surname: "Müller", sex: "female", age: 34, identity_confirmed: true },
  NAMESAKE: { name: "Anna", surname: "Müller", sex: "female", age: 71 },
  HANDBAG: {
    name: "Eva",
    surname: "Rossi",
    sex: "female",
    age: 30,
    marks: "Swallow tattoo, left wrist",
  },
  MAN: { sex: "male", age: 35, marks: "tattoo of an anchor" },
  UNKNOWN: {},
};
const victims = fold(
  Object.entries(PEOPLE).map(
    ([victim, data]) =>
      ({ id: victim, victim, kind: "described", at: "2026-05-01T12:00:00Z", data }) as Fact,
  ),
);
function ask(asked: object) {
  const nothing = {
    name: "",
    sex: null,
    youngest: null,
    oldest: null,
    marks: "",
    withPhoto: false,
  };
  const { fitting, possible } = enquire(victims, { ...nothing, ...asked });
  return [fitting, possible].map((some) => some.map((victim) => victim.id));
}

test("namesakes are both found, and the nameless remain possible", () => {
  expect(ask({ name: "mueller anna" })).toEqual([
    ["ANNA", "NAMESAKE"],
    ["MAN", "UNKNOWN"],
  ]);
});

test("sex and age narrow it down, and an age that is a little off stays possible", () => {
  expect(ask({ sex: "female", youngest: 32, oldest: 40 })).toEqual([
    ["ANNA"],
    ["HANDBAG", "UNKNOWN"],
  ]);
});

test("a tattoo alone finds its wearer", () => {
  expect(ask({ marks: "tatoo of a swallow" })[0]).toEqual(["HANDBAG"]);
});

test("a tattoo outweighs a name that was never confirmed", () => {
  const [fitting, possible] = ask({ name: "Ruth Brandt", marks: "swallow", sex: "female" });
  expect([fitting, possible]).toEqual([[], ["HANDBAG", "UNKNOWN"]]);
});
