/** The file in which a device saves an incident. Every later version has to read version 1. */

import * as v from "valibot";
import { t } from "../i18n";
import { normalise } from "./tagIds";

export const MAX_FILE_BYTES = 400 * 2 ** 20;
const FORMAT = "larrey-tablet-file";

const Id = v.pipe(v.string(), v.uuid());
const Time = v.pipe(
  v.string(),
  v.isoTimestamp("not a time"),
  v.check((text) => !Number.isNaN(Date.parse(text)), "not a time"),
);

/** An event that someone else delivers. It can be posted to the events route as it is. */
export const Carried = v.object({
  id: Id,
  kind: v.string(),
  victim: v.nullable(
    v.pipe(
      v.string(),
      v.check((tag) => normalise(tag) === tag, "not a tag ID"),
    ),
  ),
  at: Time,
  data: v.record(v.string(), v.unknown()),
  offset_s: v.pipe(v.number(), v.minValue(-6e9), v.maxValue(6e9)),
  origin: v.object({ author: v.string(), device: v.nullish(Id) }),
});

const TabletFile = v.object({
  format: v.literal(FORMAT),
  version: v.literal(1),
  incident: v.object({
    id: Id,
    name: v.string(),
    lat: v.number(),
    lon: v.number(),
    exercise: v.boolean(),
    opened_at: Time,
    closed_at: v.nullish(Time),
    isans: v.array(v.string()),
  }),
  events: v.array(Carried),
  /** JPEGs in base64, by the id of their `photographed` event. */
  photos: v.record(
    Id,
    v.pipe(
      v.string(),
      v.regex(/^[A-Za-z0-9+/]*={0,2}$/, "not base64"),
      v.check((text) => text.length % 4 === 0, "cut short"),
    ),
  ),
});

export type Carried = v.InferOutput<typeof Carried>;
export type TabletFile = v.InferOutput<typeof TabletFile>;

export function writeTabletFile(content: Omit<TabletFile, "format" | "version">): string {
  return JSON.stringify({ format: FORMAT, version: 1, ...content });
}

/** Throws an error for a person to read. */
export function readTabletFile(bytes: Uint8Array): TabletFile {
  const text = decode(bytes);
  let content: Partial<TabletFile> | null;
  try {
    content = JSON.parse(text);
  } catch {
    throw new Error(t("This file is cut short, was edited, or was not saved by Larrey."));
  }
  if (content?.format !== FORMAT) throw new Error(t("This file was not saved by Larrey."));
  if (Number(content.version) > 1) {
    throw new Error(t("This file is from a newer version of Larrey. Upgrade the server first."));
  }
  const result = v.safeParse(TabletFile, content, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new Error(
    t("This file is damaged at {place}: {cause}", {
      place: v.getDotPath(issue) ?? "",
      cause: issue.message.slice(0, 200),
    }),
  );
}

/** Someone may have opened and saved it on Windows on its way. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding =
    first === 0xff || second === 0
      ? "utf-16le"
      : first === 0xfe || first === 0
        ? "utf-16be"
        : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(
      t("This file is not UTF-8 text: it is cut short, was changed, or was not saved by Larrey."),
    );
  }
}
