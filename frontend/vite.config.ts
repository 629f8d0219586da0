import { readFile, writeFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { VitePWA } from "vite-plugin-pwa";
import { defineConfig, type Plugin } from "vitest/config";

/** WhiteNoise serves a file's `.gz` twin to browsers that take it. */
const compress: Plugin = {
  name: "compress",
  async writeBundle({ dir }, bundle) {
    for (const name of Object.keys(bundle).filter((name) => /\.(m?js|css|wasm)$/.test(name))) {
      await writeFile(
        `${dir}/${name}.gz`,
        gzipSync(await readFile(`${dir}/${name}`), { level: 9 }),
      );
    }
  },
};

export default defineConfig({
  build: {
    outDir: "../larrey/screens",
    emptyOutDir: true,
    // A responder's screens are one script. The desk's, each language and MapLibre come apart.
    rolldownOptions: {
      output: { codeSplitting: { groups: [{ name: "app", tags: ["$initial"] }] } },
    },
    cssCodeSplit: false,
    chunkSizeWarningLimit: 800,
  },
  plugins: [
    compress,
    VitePWA({
      registerType: "prompt",
      injectRegister: false,
      manifest: {
        name: "Larrey",
        short_name: "Larrey",
        description: "Victim tracking for mass-casualty incidents",
        display: "standalone",
        theme_color: "#12303a",
        background_color: "#12303a",
        icons: [192, 512].map((size) => ({
          src: `/icon-${size}.png`,
          sizes: `${size}x${size}`,
          type: "image/png",
          purpose: "any maskable",
        })),
      },
      workbox: {
        globPatterns: ["**/*.{html,js,mjs,css,wasm,woff2,svg}"],
        clientsClaim: true,
        inlineWorkboxRuntime: true,
        navigateFallbackDenylist: [/^\/(api|static|trust|healthz|metrics)\b/],
      },
    }),
  ],
  server: {
    proxy: {
      "/api": { target: "http://127.0.0.1:8000" },
      "/ws": { target: "ws://127.0.0.1:8000", ws: true },
    },
  },
  test: { setupFiles: ["fake-indexeddb/auto"] },
});
