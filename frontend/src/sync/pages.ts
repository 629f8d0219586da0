/**
 * The stored journal, in pages of JSON. A row for each event would make a large incident take
 * seconds to open. All of this is for use within a transaction.
 */

import type { Api } from "../api/types";
import { db } from "./db";

type Entry = Api["Entry"];

const PAGE_SIZE = 100;

const pageOf = (entry: Entry) => Math.floor(entry.seq / PAGE_SIZE);

function pagesOf(incident: string) {
  return db.journal.where("[incident+number]").between([incident, 0], [incident, Infinity]);
}

/** In the journal's order. */
export async function storedEntries(incident: string): Promise<Entry[]> {
  const pages = await pagesOf(incident).toArray();
  return pages.flatMap((page) => JSON.parse(`[${page.entries}]`) as Entry[]);
}

/** `entries` must be the ones that come next. */
export async function appendEntries(incident: string, entries: Entry[]): Promise<void> {
  if (!entries[0]) return;
  const begun = await db.journal.get([incident, pageOf(entries[0])]);
  const pages = new Map<number, string[]>(begun && [[begun.number, [begun.entries]]]);
  for (const entry of entries) {
    const texts = pages.get(pageOf(entry)) ?? [];
    pages.set(pageOf(entry), [...texts, JSON.stringify(entry)]);
  }
  await db.journal.bulkPut(
    Array.from(pages, ([number, texts]) => ({ incident, number, entries: texts.join() })),
  );
}

export async function deleteEntries(incident: string): Promise<void> {
  await pagesOf(incident).delete();
}
