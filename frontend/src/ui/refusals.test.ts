import { expect, test } from "vitest";
import { chosenLanguage, followLanguage } from "../i18n";
import { refusalInWords } from "./refusals";

test("a refusal is told in the reader's language, and keeps its cause", async () => {
  const quoting = { code: "forbidden", message: "The role mer may not do this." };
  expect(refusalInWords(quoting)).toBe(quoting.message);

  chosenLanguage.value = "de";
  await followLanguage();

  expect(refusalInWords(quoting)).toBe(`Dafür fehlt Ihnen die Berechtigung. (${quoting.message})`);
  const known = { code: "not_signed_in", message: "The username or the password is wrong." };
  expect(refusalInWords(known)).not.toContain("wrong");
});
