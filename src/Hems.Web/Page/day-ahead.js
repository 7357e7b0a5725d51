// The price of the next 24 hours, and under it the planned runs on the same time axis.
import { canvas, shape, tinted } from './drawing.js';
import { figure, find, make, priceUnit, put, wallClock, when } from './show.js';
import { obstacleText } from './wish-state.js';
import { language, say } from './words.js';

/**
 * @typedef {Record<string, any> & { from: number, to: number }} Step in minutes from now
 * @typedef {(step: Step) => number} Power
 * @typedef {{ name: string, colour: string, kw: Power, scale?: Power }} Lane whose full height is the most of `scale`
 */

const MINUTE_MS = 60_000;
const DAY_MINUTES = 1440;
const TICK_HOURS = 6;
const LEAST_KW = 0.1;
const LEAST_HEIGHT = 0.2;

/** Empty while the plan is followed. @param {any} state */
export function notCarriedOut({ mode, reason, until = null }) {
  if (mode === 'mpc') {
    return reason === 'heat-pump-silent' ? say('heatingNotCarriedOut') : '';
  }

  const code = mode === 'observe' ? 'observe' : reason === 'paused' && until ? 'pause' : 'fallback';
  return `${say('notCarriedOut')} ${obstacleText({ code, until })}`;
}

/** @param {any} site @returns {Lane[]} */
function lanesOf(site) {
  /** @type {any[]} */
  const assets = site.assets;

  /** The rooms and the tank share one compressor. @type {Power} */
  const scale = step => Math.abs(step.heat_kw ?? 0) + (step.hot_water_kw ?? 0);
  return [
    { name: say('heating'), colour: '--heat', kw: step => step.heat_kw, scale },
    { name: say('cooling'), colour: '--cold', kw: step => -step.heat_kw, scale },
    { name: say('hotWater'), colour: '--home', kw: step => step.hot_water_kw, scale },
    ...assets.filter(asset => asset.kind || !asset.soc).map(asset =>
      ({ name: asset.label[language], colour: asset.kind ? '--load' : '--heat', kw: (/** @type {Step} */ step) => step[asset.power] })),
    { name: say('batteryCharges'), colour: '--battery', kw: step => step.battery_kw },
    { name: say('batterySupplies'), colour: '--sun', kw: step => -step.battery_kw },
  ];
}

/** A bar is as high as the mean power of its step. @param {Lane} lane @param {Step[]} steps @param {(minute: number) => string} clock */
function laneRow({ name, colour, kw, scale = kw }, steps, clock) {
  const running = steps.filter(step => kw(step) >= LEAST_KW);
  if (running.length === 0) {
    return [];
  }

  const most = Math.max(...steps.map(scale));
  const starts = running.filter((step, i) => running[i - 1]?.to !== step.from);
  const ends = running.filter((step, i) => running[i + 1]?.from !== step.to);
  const times = starts.map((step, i) => `${clock(step.from)}–${clock(ends[i].to)}`).join(', ');
  const bars = running.map(step => {
    const height = Math.max(LEAST_HEIGHT, kw(step) / most);
    return shape('rect', { x: step.from, width: step.to - step.from, y: 1 - height, height });
  });
  const track = make('div', { className: 'track', role: 'img', ariaLabel: times, title: times }, canvas(DAY_MINUTES, 1, bars));
  return [tinted(make('div', { className: 'lane' }, make('span', {}, name), track), colour)];
}

/** @param {Step[]} steps */
function priceCurve(steps) {
  const prices = steps.flatMap(step => [step.import_price, step.heat_pump_price ?? 0]);
  const [low, high] = [Math.min(...prices), Math.max(...prices, 0.01)];
  const y = (/** @type {number} */ price) => 4 + 96 * (high - price) / (high - low);

  /** @param {Step[]} some @param {string} key */
  const stairs = (some, key) => some.map((step, i) => `${i ? 'L' : 'M'}${step.from} ${y(step[key])}H${step.to}`).join('');
  const shapes = [false, true].flatMap(isEstimated => {
    const some = steps.filter(step => step.price_estimated === isEstimated);
    const [d, kind] = [stairs(some, 'import_price'), isEstimated ? ' estimated' : ''];
    return some.length === 0 ? [] : [
      shape('path', { class: `area${kind}`, d: `${d}V${y(0)}H${some[0].from}Z` }),
      shape('path', { class: `line${kind}`, d }),
    ];
  });
  const own = 'heat_pump_price' in steps[0] ? [shape('path', { class: 'line own', d: stairs(steps, 'heat_pump_price') })] : [];
  return make('div', { className: 'price' }, canvas(DAY_MINUTES, 100, [...shapes, ...own]));
}

/** @param {Step[]} steps @param {(minute: number) => string} clock @param {(price: number) => string} priced */
function priceNote(steps, clock, priced) {
  const cheapest = steps.reduce((best, step) => step.import_price < best.import_price ? step : best);
  const dearest = steps.reduce((best, step) => step.import_price > best.import_price ? step : best);
  const estimated = steps.find(step => step.price_estimated);
  return [
    cheapest === dearest ? '' : say('priceRange', ...[cheapest, dearest].flatMap(step => [clock(step.from), priced(step.import_price)])),
    estimated ? say('estimatedFrom', clock(estimated.from)) : '',
    'heat_pump_price' in steps[0] ? say('pumpPriceLine') : '',
  ].filter(Boolean).join(' ');
}

/** A line through all rows at every sixth hour of the home's clock. @param {number} now */
function ticks(now) {
  const quarter = 15 * MINUTE_MS;
  const times = Array.from({ length: DAY_MINUTES / 15 }, (_, i) => (Math.ceil(now / quarter) + i) * quarter);
  return times.flatMap(time => {
    const [hour, minute] = wallClock(time).slice(11).split(':');
    const share = (time - now) / MINUTE_MS / DAY_MINUTES;
    if (minute !== '00' || Number(hour) % TICK_HOURS || share < 0.03 || share > 0.97) {
      return [];
    }

    const tick = make('i', { className: 'tick', ariaHidden: 'true' }, make('span', {}, `${hour}:00`));
    tick.style.left = `${100 * share}%`;
    return [tick];
  });
}

/** @param {any} site @param {any} state @param {{ steps: any[] } | null} plan */
export function showDayAhead(site, state, plan) {
  const now = Math.floor(Date.parse(state.time) / MINUTE_MS) * MINUTE_MS;
  const clock = (/** @type {number} */ minute) => when(now + minute * MINUTE_MS, { timeStyle: 'short' });
  const [factor, unit, decimals] = priceUnit(site);
  const priced = (/** @type {number} */ price) => figure(factor * price, decimals, unit);
  const steps = (plan?.steps ?? []).map(step => {
    const from = (Date.parse(step.time) - now) / MINUTE_MS;
    return { ...step, from: Math.max(0, from), to: Math.min(DAY_MINUTES, from + step.minutes) };
  }).filter(step => step.to > step.from);
  const hasPrices = site.grid && steps.length > 0;
  const lanes = lanesOf(site).flatMap(lane => laneRow(lane, steps, clock));
  const picture = find('#day-ahead');
  picture.hidden = steps.length === 0;
  picture.classList.toggle('idle', Boolean(notCarriedOut(state)));
  picture.replaceChildren(...ticks(now), ...hasPrices ? [priceCurve(steps)] : [],
    ...lanes.length > 0 ? lanes : [make('p', { className: 'note' }, say('noRuns'))]);
  put(find('#price-now'), hasPrices ? say('priceNow', priced(steps[0].import_price)) : '');
  put(find('#day-ahead-notice'), steps.length === 0 ? say('noPlan') : notCarriedOut(state));
  const prices = hasPrices ? priceNote(steps, minute => when(now + minute * MINUTE_MS), priced) : '';
  put(find('#day-ahead-note'), `${prices} ${lanes.length > 0 ? say('lowBars') : ''}`.trim());
}
