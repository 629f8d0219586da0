/** MapLibre, which draws the base map and nothing else. All else works without it. */

import type * as MapLibre from "maplibre-gl";
// As files, so that they are stored with the app but parsed only once there is a map to draw.
import libraryUrl from "maplibre-gl/dist/maplibre-gl.mjs?url";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?url";
import { unproject, type View } from "./projection";
import { SOURCE, styleOf } from "./style";
import { type MapInfo, readTile } from "./tiles";

const RETRY_MS = 5000;

/** "partial": some tiles are neither on this device nor to be had. */
export type Drawing = "loading" | "whole" | "partial" | "failed";

export interface Renderer {
  show(view: View): void;
  close(): void;
}

interface Job {
  container: HTMLElement;
  map: MapInfo;
  isDark: boolean;
  view: View;
  report: (drawing: Drawing) => void;
}

let made = 0;

const cameraOf = (view: View) => ({ center: unproject(view), zoom: view.zoom });

/** Throws where there is no WebGL. */
export async function startRenderer({
  container,
  map,
  isDark,
  view,
  report,
}: Job): Promise<Renderer> {
  const library: typeof MapLibre = await import(/* @vite-ignore */ libraryUrl);
  library.setWorkerUrl(workerUrl);

  const protocol = `tiles${made++}`;
  const missing = new Set<string>();
  const drawn = new library.Map({
    container,
    ...cameraOf(view),
    style: styleOf(map, `${protocol}://{z}/{x}/{y}`, isDark),
    interactive: false,
    attributionControl: false,
    renderWorldCopies: false,
    trackResize: false,
    fadeDuration: 0,
    // It must show exactly the view that the markers are placed by.
    transformConstrain: (center, zoom) => ({ center, zoom }),
  });
  library.addProtocol(protocol, async ({ url }, { signal }) => {
    const tile = url.slice(`${protocol}://`.length);
    try {
      const data = await readTile(map, tile, signal);
      missing.delete(tile);
      return { data };
    } catch (error) {
      if (signal.aborted) throw error;
      missing.add(tile);
      // On a 404, and only then, MapLibre enlarges a coarser tile.
      throw Object.assign(new Error(`No tile ${tile}`), { status: 404 });
    }
  });
  drawn.on("idle", () => report(missing.size > 0 ? "partial" : "whole"));
  drawn.on("webglcontextlost", () => report("failed"));
  const retrying = setInterval(() => {
    if (missing.size === 0 || !drawn.getSource(SOURCE)) return;
    const tiles = [...missing].map((tile) => {
      const [z = 0, x = 0, y = 0] = tile.split("/").map(Number);
      return { z, x, y };
    });
    missing.clear();
    drawn.refreshTiles(SOURCE, tiles);
    drawn.triggerRepaint();
  }, RETRY_MS);

  let shown = view;
  return {
    show(next) {
      if (next.width !== shown.width || next.height !== shown.height) drawn.resize();
      shown = next;
      // At once, or the ground would trail the markers by a frame.
      drawn.jumpTo(cameraOf(next)).redraw();
    },
    close() {
      clearInterval(retrying);
      drawn.remove();
      library.removeProtocol(protocol);
    },
  };
}
