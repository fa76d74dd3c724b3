import type { Tone } from "./chart.ts";

export interface Palette extends Record<Exclude<Tone, number> | "paper" | "grid", string> {
  /** Okabe and Ito's colours, which most colour-blind readers can tell apart. */
  series: string[];
  /** With no hue to go by, every tone needs dashes or a shape of its own. */
  isGrey?: boolean;
}

export const LIGHT: Palette = {
  accent: "#0b63c5",
  ink: "#171c23",
  muted: "#8793a2",
  warning: "#a85f00",
  danger: "#c22b2b",
  paper: "#ffffff",
  grid: "#e6e9ee",
  series: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5195", "#6b6b6b"],
};

export const DARK: Palette = {
  accent: "#63adff",
  ink: "#e7ebf0",
  muted: "#6d7987",
  warning: "#f0b452",
  danger: "#ff8078",
  paper: "#171b21",
  grid: "#272d36",
  series: ["#56b4e9", "#f08a3c", "#2fc79b", "#e39cc4", "#f0c43c", "#4d8fd6", "#b291cf", "#a9a9a9"],
};

export const GREY: Palette = {
  accent: "#000000",
  ink: "#000000",
  muted: "#8c8c8c",
  warning: "#4d4d4d",
  danger: "#262626",
  paper: "#ffffff",
  grid: "#e6e6e6",
  series: ["#000000", "#737373", "#333333", "#999999", "#1a1a1a", "#595959", "#808080", "#404040"],
  isGrey: true,
};

export function colourOf(palette: Palette, tone: Tone = "accent"): string {
  return typeof tone === "number" ? palette.series[tone % palette.series.length] : palette[tone];
}
