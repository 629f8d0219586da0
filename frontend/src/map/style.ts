/** The look of the base map. It has no strong colour, so that triage can be loud. */

import type { ExpressionSpecification, LayerSpecification, StyleSpecification } from "maplibre-gl";
import type { MapInfo } from "./tiles";

export const SOURCE = "base";

const LIGHT = {
  green: "#dde6df",
  water: "#c3d7e0",
  building: "#dfe2e1",
  wall: "#cdd3d3",
  kerb: "#c9d1d3",
  road: "#ffffff",
  main: "#ffffff",
  mainKerb: "#a9b6ba",
  path: "#b4bfc2",
  rail: "#98a6ab",
  text: "#44585f",
  faint: "#667a81",
  halo: "#f6f8f8",
};
const DARK: typeof LIGHT = {
  green: "#162725",
  water: "#15303f",
  building: "#1e2d32",
  wall: "#293b41",
  kerb: "#101b1f",
  road: "#2f4248",
  main: "#455c64",
  mainKerb: "#101b1f",
  path: "#33474d",
  rail: "#52676e",
  text: "#b0c2c7",
  faint: "#84999f",
  halo: "#101b1f",
};

/** Ours first. The rest are what OpenMapTiles, Protomaps and Shortbread call the same. */
const LAYERS = {
  green: ["green", "park"],
  water: ["water", "water_polygons", "ocean"],
  streams: ["water", "waterway", "water_lines"],
  buildings: ["buildings", "building"],
  roads: ["roads", "transportation", "streets"],
  streetNames: ["roads", "transportation_name", "street_labels"],
  rail: ["rail"],
  places: ["places", "place", "place_labels"],
  numbers: ["housenumbers"],
};
const FAST = ["motorway", "trunk", "highway"];
const MAIN = [...FAST, "primary", "secondary", "tertiary", "major_road"];
const PATHS = ["path", "track", "footway", "cycleway", "steps", "rail", "transit", "ferry"];
const TOWNS = ["city", "town", "village", "locality"];

type Expression = ExpressionSpecification;
type Unsourced<Layer> = Layer extends unknown ? Omit<Layer, "id" | "source"> : never;

const CLASS: Expression = ["coalesce", ["get", "class"], ["get", "kind"], ""];
const isOf = (classes: string[]): Expression => ["in", CLASS, ["literal", classes]];
const IS_AREA: Expression = ["==", ["geometry-type"], "Polygon"];

/** At zoom 10, 14 and 19. In between it grows nearly as the ground does. */
function widths(...[far, middle, near]: (number | Expression)[]): Expression {
  return [
    "interpolate",
    ["exponential", 1.6],
    ["zoom"],
    10,
    far,
    14,
    middle,
    19,
    near,
  ] as Expression;
}

function roadWidth(kerb: number): Expression {
  const by = (fast: number, main: number, minor: number, service: number): Expression => [
    "+",
    kerb,
    ["case", isOf(FAST), fast, isOf(MAIN), main, isOf(["service"]), service, minor],
  ];
  return widths(by(2, 1, 0.2, 0), by(7, 5.5, 3, 1.2), by(84, 72, 50, 26));
}

function vectorLayers(map: MapInfo, colours: typeof LIGHT): LayerSpecification[] {
  const layers: LayerSpecification[] = [];
  function draw(what: keyof typeof LAYERS, layer: Unsourced<LayerSpecification>): void {
    for (const name of LAYERS[what].filter((name) => map.layers.includes(name))) {
      const source = { id: `${name}-${layers.length}`, source: SOURCE, "source-layer": name };
      layers.push({ ...layer, ...source } as LayerSpecification);
    }
  }
  const ink = (colour: string) => ({
    "text-color": colour,
    "text-halo-color": colours.halo,
    "text-halo-width": 1.5,
  });
  const text = (field: string) => ({
    "text-field": ["get", field] as Expression,
    // With no `glyphs` in the style, MapLibre draws letters from the page's own font.
    "text-font": ["Atkinson Hyperlegible Next Variable"],
  });
  const road = (filter: Expression, colour: string, kerb: number) =>
    draw("roads", {
      type: "line",
      filter,
      layout: { "line-cap": "round", "line-join": "round" },
      paint: { "line-color": colour, "line-width": roadWidth(kerb) },
    });

  draw("green", { type: "fill", paint: { "fill-color": colours.green } });
  draw("water", { type: "fill", filter: IS_AREA, paint: { "fill-color": colours.water } });
  draw("streams", {
    type: "line",
    filter: ["!", IS_AREA],
    layout: { "line-join": "round" },
    paint: {
      "line-color": colours.water,
      "line-width": widths(
        1,
        ["case", isOf(["stream"]), 1.5, 5],
        ["case", isOf(["stream"]), 12, 70],
      ),
    },
  });
  draw("buildings", {
    type: "fill",
    paint: { "fill-color": colours.building, "fill-outline-color": colours.wall },
  });
  draw("roads", {
    type: "line",
    filter: isOf(PATHS),
    paint: {
      "line-color": colours.path,
      "line-width": widths(0.5, 0.7, 3),
      "line-dasharray": [3, 2],
    },
  });
  const isMinor: Expression = ["!", isOf([...MAIN, ...PATHS])];
  road(isMinor, colours.kerb, 1.4);
  road(isOf(MAIN), colours.mainKerb, 1.8);
  road(isMinor, colours.road, 0);
  road(isOf(MAIN), colours.main, 0);
  draw("rail", {
    type: "line",
    filter: isOf(["tram"]),
    minzoom: 15,
    paint: { "line-color": colours.path, "line-width": widths(0.5, 0.5, 2) },
  });
  draw("rail", {
    type: "line",
    filter: isOf(["rail"]),
    paint: { "line-color": colours.rail, "line-width": widths(0.7, 1.3, 5) },
  });

  draw("rail", {
    type: "line",
    filter: isOf(["rail"]),
    minzoom: 14,
    paint: {
      "line-color": colours.halo,
      "line-width": widths(0, 0.5, 3),
      "line-dasharray": [5, 5],
    },
  });

  draw("numbers", {
    type: "symbol",
    minzoom: 17,
    layout: { ...text("number"), "text-size": 11 },
    paint: ink(colours.faint),
  });
  draw("streetNames", {
    type: "symbol",
    minzoom: 12.5,
    filter: ["step", ["zoom"], isOf(MAIN), 14, ["!", isOf(PATHS)], 16, true],
    layout: {
      ...text("name"),
      "symbol-placement": "line",
      "symbol-spacing": 350,
      "symbol-sort-key": ["case", isOf(MAIN), 0, 1],
      "text-size": ["interpolate", ["linear"], ["zoom"], 13, 11, 18, 15],
    },
    paint: ink(colours.text),
  });
  const isLandmark = isOf(["hospital", "station"]);
  draw("places", {
    type: "symbol",
    minzoom: 14,
    filter: isLandmark,
    layout: { ...text("name"), "text-size": 12, "text-max-width": 8 },
    paint: ink(colours.faint),
  });
  draw("places", {
    type: "symbol",
    maxzoom: 15.5,
    filter: ["!", isLandmark],
    layout: {
      ...text("name"),
      "symbol-sort-key": ["case", isOf(TOWNS), 0, 1],
      "text-size": ["case", isOf(TOWNS), 16, 12],
      "text-transform": ["case", isOf(TOWNS), "none", "uppercase"],
      "text-letter-spacing": 0.08,
    },
    paint: ink(colours.faint),
  });
  return layers;
}

/** It has no background: the land, or else the grid, shows through. */
export function styleOf(map: MapInfo, tiles: string, isDark: boolean): StyleSpecification {
  const source = {
    tiles: [tiles],
    minzoom: map.min_zoom,
    maxzoom: map.max_zoom,
    bounds: map.bounds as [number, number, number, number],
  };
  if (map.tile_type === "mvt") {
    const layers = vectorLayers(map, isDark ? DARK : LIGHT);
    return { version: 8, sources: { [SOURCE]: { type: "vector", ...source } }, layers };
  }
  const paint = { "raster-saturation": -0.6, "raster-brightness-max": isDark ? 0.45 : 1 };
  return {
    version: 8,
    sources: { [SOURCE]: { type: "raster", tileSize: 256, ...source } },
    layers: [{ id: "picture", type: "raster", source: SOURCE, paint }],
  };
}
