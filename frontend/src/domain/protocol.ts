/**
 * From findings to a proposal, or to the next question.
 * triage/guided/interpreter.py is the same interpreter.
 */

import type { Api } from "../api/types";
import type { Verdict } from "./heads";

export type Protocol = Api["Protocol"];

/**
 * By the name of a finding, or by what was asked: a yes to a threshold is `"resp_rate > 30": true`,
 * and never a number that nobody counted.
 */
export type Findings = Record<string, boolean | number>;

/** One of the things that can be tapped, and what that adds to the findings. */
export interface Answer {
  name: string;
  value: boolean;
  /** It ends just before `below`. */
  band?: { from: number; below?: number };
}

export interface Ask {
  finding: string;
  text: Api["Wording"];
  before?: Api["Wording"] | null;
  answers: Answer[];
}

export type Outcome = { category: Verdict; ask?: never } | { ask: Ask; category?: never };

/** The answers that led to the outcome are in `given`, in the order in which they were asked. */
export function assess(protocol: Protocol, findings: Findings): Outcome & { given: Findings } {
  const known = withBreathing(findings);
  const given: Findings = {};
  const questions = new Map(Object.entries(protocol.questions ?? {}));
  const scores = new Map(Object.entries(protocol.scores ?? {}));
  for (let at = protocol.first; ; ) {
    const [question, score] = [questions.get(at), scores.get(at)];
    // The server has proved that there is no loop, and that all else is a category.
    const way = question ? answer(question, known, given) : score && add(score, known, given);
    if (way === undefined) return { category: at as Verdict, given };
    if (typeof way !== "string") return { ask: way, given };
    at = way;
  }
}

/** Where the two disagree, the airway gets a look. */
function withBreathing(findings: Findings): Findings {
  const { resp_rate, breathing = true } = findings;
  if (resp_rate === undefined) return findings;
  return { ...findings, breathing: Number(resp_rate) > 0 && breathing };
}

function answer(question: Api["Question"], findings: Findings, given: Findings): string | Ask {
  const { ask: name, yes, no, text, before } = question;
  const said = findings[name];
  if (said !== undefined) given[name] = said;
  const clauses = name.split(" or ").map((clause) => judge(clause, findings));
  const known = clauses.filter(({ holds }) => holds !== undefined);
  if (known.some(({ holds }) => holds)) return yes;
  if (known.length < clauses.length && said !== undefined) return said ? yes : no;
  if (known.length > 0) return no;
  const answers = [true, false].map((value) => ({ name, value }));
  return { finding: clauses[0]?.finding ?? name, text, before, answers };
}

/** The server gives a clause in one spelling: `obeys`, `not obeys` or `resp_rate > 30`. */
function judge(clause: string, findings: Findings): { finding: string; holds?: boolean } {
  const [finding = "", sign, limit] = clause.replace(/^not /, "").split(" ");
  const value = findings[finding];
  if (value === undefined) return { finding };
  if (!sign) return { finding, holds: Boolean(value) !== clause.startsWith("not ") };
  const [a, b] = [Number(value), Number(limit)];
  return { finding, holds: { "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b }[sign] };
}

/** Bands and totals come with the highest first, and the lowest takes all that is left. */
function add(score: Api["Score"], findings: Findings, given: Findings): string | Ask | undefined {
  let total = 0;
  for (const { finding, bands, text } of score.parts) {
    const answers = bands.map(({ at_least: from, points }, index) => {
      const below = bands[index - 1]?.at_least;
      const name = `${from} <= ${finding}${below === undefined ? "" : ` < ${below}`}`;
      return { name, value: true, band: { from, below }, points };
    });
    const value = findings[finding];
    const chosen = answers.find(({ name, band }) =>
      value === undefined ? findings[name] : Number(value) >= band.from,
    );
    if (!chosen) return { finding, text, answers };
    if (findings[chosen.name]) given[chosen.name] = true;
    total += chosen.points;
  }
  return score.totals.find((rung) => total >= rung.at_least)?.then;
}
