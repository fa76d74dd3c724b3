import { signal } from "@preact/signals";
import { DARK, LIGHT } from "../../analysis/display/palette.ts";

const dark = matchMedia("(prefers-color-scheme: dark)");

export const FONT_FAMILY = '"Inter Variable", system-ui, sans-serif';

/** The charts' colours, which follow the system as the style sheet does. */
export const palette = signal(dark.matches ? DARK : LIGHT);

dark.addEventListener("change", () => {
  palette.value = dark.matches ? DARK : LIGHT;
});
