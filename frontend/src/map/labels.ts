/** On which side of its marker each label has room. */

import { type Box, overlap, type Point, type Size } from "./projection";

export type Side = "right" | "left" | "below" | "above";

export interface Labelled extends Size {
  id: string;
  at: Point;
  /** The best first. */
  sides: readonly Side[];
  /** From the middle of the marker to the label. */
  gap: number;
  /** "must" shows even over another label, "should" even over a marker, "may" only in the clear. */
  need: "must" | "should" | "may";
}

const TOLERATED = { must: Infinity, should: 1, may: 0 };

export const boxAt = ({ x, y }: Point, across: number, down = across): Box => ({
  left: x - across,
  top: y - down,
  right: x + across,
  bottom: y + down,
});

function boxOn(side: Side, { at, gap, width, height }: Labelled): Box {
  const [across, down] = [gap + width / 2, gap + height / 2];
  const x = at.x + { right: across, left: -across, below: 0, above: 0 }[side];
  const y = at.y + { right: 0, left: 0, below: down, above: -down }[side];
  return boxAt({ x, y }, width / 2, height / 2);
}

export interface Around {
  markers: readonly Box[];
  /** No label covers one, whatever its need: it could hide the only red. */
  victims: readonly Box[];
  frame: Box;
}

/** First come, first served. A label that would cover an earlier one gets no side. */
export function sidesFor(labels: readonly Labelled[], { markers, victims, frame }: Around) {
  const sides = new Map<string, Side>();
  const taken: Box[] = [];
  for (const label of labels) {
    const cost = (side: Side) => {
      const box = boxOn(side, label);
      if (taken.some((other) => overlap(box, other))) return Infinity;
      const isCut =
        box.left < frame.left ||
        box.right > frame.right ||
        box.top < frame.top ||
        box.bottom > frame.bottom;
      return Number(isCut) * 2 + Number(markers.some((marker) => overlap(box, marker)));
    };
    const open = label.sides.filter((side) => {
      const box = boxOn(side, label);
      return !victims.some((victim) => overlap(box, victim));
    });
    const costs = open.map(cost);
    const least = Math.min(...costs);
    const side = open[costs.indexOf(least)];
    if (!side || least > TOLERATED[label.need]) continue;
    sides.set(label.id, side);
    taken.push(boxOn(side, label));
  }
  return sides;
}
