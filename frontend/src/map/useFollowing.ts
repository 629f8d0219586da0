import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Subject } from "./contents";
import { CLOSEST, isGoodEnough } from "./interest";
import { fitted, type Point } from "./projection";
import type { Steering } from "./useCamera";

/** A crew that has looked around has no hand free to bring the map back. */
const RESUME_MS = 30_000;

interface Options {
  /** What is followed until the user says otherwise. */
  first: Subject;
  pointsOf: (subject: Subject) => Point[];
  /** Whatever may change the points. */
  causes: unknown[];
  resumes: boolean;
}

/** Keeps a subject in view, and lets go of it as soon as the user moves the map. */
export function useFollowing(camera: Steering, { first, pointsOf, causes, resumes }: Options) {
  /** Undefined until the user has had a say. */
  const chosen = useSignal<Subject | null | undefined>(undefined);
  const subject = chosen.value === undefined ? first : chosen.value;
  const framed = useRef<string>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const { width, height } = camera.view.value;

  useLayoutEffect(() => {
    if (!subject || !width) return;
    const points = pointsOf(subject);
    const best = fitted(points, camera.aim(), CLOSEST[subject]);
    if (framed.current === null) camera.jumpTo(best);
    else if (framed.current !== subject || !isGoodEnough(camera.aim(), points, best)) {
      camera.easeTo(best);
    }
    framed.current = subject;
  }, [subject, width, height, ...causes]);

  return {
    subject,
    follow(wanted: Subject): void {
      clearTimeout(timer.current);
      chosen.value = wanted;
      camera.easeTo(fitted(pointsOf(wanted), camera.aim(), CLOSEST[wanted]));
    },
    letGo(): void {
      clearTimeout(timer.current);
      chosen.value = null;
      framed.current = "";
      if (resumes) timer.current = setTimeout(() => (chosen.value = undefined), RESUME_MS);
    },
  };
}
