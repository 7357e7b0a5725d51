// Small pictures in SVG.

/** Outlines on a grid of 24 by 24. @type {Record<string, string>} */
const ICONS = {
  sun: 'M8 12a4 4 0 1 0 8 0a4 4 0 1 0-8 0M12 2v3M12 19v3M2 12h3M19 12h3M5 5l2 2M17 17l2 2M5 19l2-2M17 7l2-2',
  grid: 'M7 22l5-20 5 20M5 7h14M3 12h18M8.7 15.5l7.8 5M15.3 15.5l-7.8 5',
  battery: 'M7 5h10v17H7zM10 2h4M10 18h4M10 14h4',
  heat: 'M6 21c-4-6 4-11 0-18M12 21c-4-6 4-11 0-18M18 21c-4-6 4-11 0-18',
  cold: 'M12 2v20M3.5 7l17 10M3.5 17l17-10M9 3l3 3 3-3M9 21l3-3 3 3',
  household: 'M9 17c0-3-3-4-3-8a6 6 0 0 1 12 0c0 4-3 5-3 8zM10 21h4',
  car: 'M3 12l3-7h12l3 7v5H3zM3 12h18M6 17v3M18 17v3',
  load: 'M9 2v5M15 2v5M6 7h12v4a6 6 0 0 1-12 0zM12 17v5',
  home: 'M2 12l10-9 10 9M5 10v11h14V10M10 21v-6h4v6',
};

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...Node} children */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, `${value}`));
  element.append(...children);
  return element;
}

/** A drawing that is stretched to fill its box. @param {number} width @param {number} height @param {Node[]} shapes */
export const canvas = (width, height, shapes) =>
  shape('svg', { viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: 'none', 'aria-hidden': 'true' }, ...shapes);

/** @param {string} name */
export const icon = name =>
  shape('svg', { class: 'icon', viewBox: '0 0 24 24', 'aria-hidden': 'true' }, shape('path', { d: ICONS[name] }));

/**
 * Gives an element the colour of its kind, as `--tint`.
 * @template {HTMLElement | SVGElement} T @param {T} element @param {string} colour a CSS variable
 */
export function tinted(element, colour) {
  element.style.setProperty('--tint', `var(${colour})`);
  return element;
}
