import { VitePWA } from "vite-plugin-pwa";
import { defineConfig } from "vitest/config";

export default defineConfig({
  build: {
    outDir: "../larrey/screens",
    emptyOutDir: true,
    // One script: a piece loaded later could be gone from the cache after an upgrade.
    rolldownOptions: { output: { codeSplitting: false } },
  },
  plugins: [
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
        globPatterns: ["**/*.{html,js,css,wasm,woff2,svg}"],
        clientsClaim: true,
        inlineWorkboxRuntime: true,
        navigateFallbackDenylist: [/^\/(api|static|trust|healthz)\b/],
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
