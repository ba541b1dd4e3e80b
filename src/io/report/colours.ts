export type Rgb = readonly number[];

function rgbOf(hex: string): Rgb {
  return [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart, and two more. */
const CATEGORIES = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#c9bc1f", "#7a68a6", "#8c6d4f"];

export function categoryColour(index: number): string {
  return CATEGORIES[index % CATEGORIES.length];
}

/** Pale colours for any number of areas. Steps of the golden angle keep near numbers far apart in hue. */
export function areaColour(index: number): Rgb {
  return [0, 1, 2].map((channel) => 195 + 55 * Math.cos(2.39996 * index - (2 * Math.PI * channel) / 3));
}

const VIRIDIS = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"].map(
  rgbOf,
);

/** Equal steps from dark to light. */
export function colourBands(count: number): Rgb[] {
  return Array.from({ length: count }, (_, band) => {
    const place = ((band + 0.5) / count) * (VIRIDIS.length - 1);
    const below = Math.floor(place);
    return VIRIDIS[below].map((low, channel) =>
      Math.round(low + (place - below) * (VIRIDIS[below + 1][channel] - low)),
    );
  });
}
