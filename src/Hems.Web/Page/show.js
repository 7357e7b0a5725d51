// Figures and times in the reader's language and the home's time zone. Text only ever enters the page as text.
import { language, translate } from './words.js';

const locale = navigator.language.startsWith(language) && navigator.language !== 'en-US' ? navigator.language
  : { en: 'en-GB', de: 'de-DE' }[language];
let timeZone = 'UTC';

/** @param {string} zone */
export function useTimeZone(zone) {
  timeZone = zone;
}

/** @param {string} selector @param {ParentNode} root @returns {any} */
export const find = (selector, root = document) => root.querySelector(selector);

/** Only on change, or a screen reader would read it out again and again. Without text, it is hidden.
 * @param {HTMLElement} element @param {string} text */
export function put(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
  element.hidden = !text;
}

/** @param {string} tag @param {object} properties @param {...(Node | string)} children */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string} template its id @returns {DocumentFragment} */
export function copyOf(template) {
  const copy = find(`#${template}`).content.cloneNode(true);
  translate(copy);
  return copy;
}

/** @param {number | null | undefined} value @param {number} decimals @param {string} unit */
export function figure(value, decimals, unit = '') {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals, signDisplay: 'negative' };
  return Number.isFinite(value) ? `${value.toLocaleString(locale, digits)}\u00a0${unit}`.trim() : '–';
}

/** @param {string | number} time @param {Intl.DateTimeFormatOptions} parts */
export const when = (time, parts = { weekday: 'short', hour: '2-digit', minute: '2-digit' }) =>
  new Date(time).toLocaleString(locale, { timeZone, hourCycle: 'h23', ...parts });

/** @param {string | number} time */
export const longMoment = time =>
  when(time, { weekday: 'short', day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' });

export const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
const A_MONDAY = Date.UTC(2024, 0, 1, 12);

/** @param {number} i 0 is Monday */
export const dayName = i => when(A_MONDAY + i * 86_400_000, { weekday: 'short', timeZone: 'UTC' });

/** @param {any} site @returns {[factor: number, unit: string, decimals: number]} */
export const priceUnit = ({ money }) => [money.price_factor, `${money.price_unit}/kWh`, money.price_decimals];

/** The home's wall clock, as in 2025-02-24T18:30. @param {string | number} time */
export const wallClock = time => new Date(time).toLocaleString('sv-SE', { timeZone }).replace(' ', 'T').slice(0, 16);

/** @param {string[]} headings @param {string[][]} rows */
export function table(headings, rows) {
  const row = ([label, ...cells]) =>
    make('tr', {}, make('th', { scope: 'row' }, label), ...cells.map(cell => make('td', {}, cell)));
  const head = make('tr', {}, ...headings.map(heading => make('th', { scope: 'col' }, heading)));
  return make('table', {}, make('thead', {}, head), make('tbody', {}, ...rows.map(row)));
}

/** Fills a list with the site's zones. @param {string} selector @param {() => void} changed */
export function zonePicker(selector, zones, changed) {
  const picker = find(selector);
  picker.append(...zones.map(zone => make('option', { value: zone.name }, zone.label[language])));
  picker.addEventListener('change', changed);
  return picker;
}

let fading = 0;

/** @param {string} text */
export function toast(text) {
  find('#toast').textContent = text;
  clearTimeout(fading);
  fading = setTimeout(() => find('#toast').replaceChildren(), 2000 + 60 * text.length);
}
