// The power of this moment: what it comes from on the left, and what it goes to on the right.
import { canvas, icon, shape, tinted } from './drawing.js';
import { figure, find, make, put } from './show.js';
import { language, say } from './words.js';

/** @typedef {{ name: string, kw: number | null, icon: string, colour: string, gives?: boolean }} Flow */

/** Less is shown as 0.0, and has no direction. */
const LEAST_KW = 0.05;

/** A line is this many pixels wide at the highest power, which is taken to be at least that. */
const WIDEST = 14;
const LEAST_FULL_SCALE_KW = 3;

/** The grid or a battery. @param {number | null} takenKw @param {string[]} names at rest, giving and taking @param {string} kind */
function twoWays(takenKw, [resting, giving, taking], kind) {
  const takes = takenKw !== null && takenKw >= LEAST_KW;
  const name = takes ? taking : takenKw !== null && takenKw <= -LEAST_KW ? giving : resting;
  return { name, kw: takenKw && Math.abs(takenKw), icon: kind, colour: `--${kind}`, gives: !takes };
}

/** What is left of the balance. It is unknown if a part of that is. @param {any} site @param {any} readings @param {Flow[]} others */
function householdKw(site, readings, others) {
  const { grid_kw: grid, pv_kw: pv, battery_kw: battery, heat_pump_kw: pump } = readings;
  const parts = [site.island ? 0 : grid, site.pv ? pv : 0, site.battery ? battery : 0, site.heating ? pump : 0];
  const othersKw = others.reduce((sum, flow) => sum + (flow.kw ?? 0), 0);
  return parts.includes(null) ? null : Math.max(0, parts[0] + parts[1] - parts[2] - parts[3] - othersKw);
}

/** @param {any} site @param {any} readings @param {boolean} allAnswer @returns {Flow[]} */
function flowsOf(site, readings, allAnswer) {
  /** @type {any[]} */
  const assets = site.assets;

  /** @type {any[]} */
  const batteries = site.batteries;

  /** @param {any} asset @param {string} kind @param {string} colour @returns {Flow} */
  const ofAsset = (asset, kind, colour) => ({ name: asset.label[language], kw: readings[asset.power], icon: kind, colour });

  // An appliance often has no meter, and then counts as part of the household.
  const loads = assets.filter(asset => asset.kind === 'car' || (asset.kind && !(allAnswer && readings[asset.power] === null)));
  const others = [
    ...assets.filter(asset => asset.electric && !asset.soc && !asset.kind).map(asset => ofAsset(asset, 'heat', '--heat')),
    ...'cooler_kw' in readings ? [{ name: say('cooling'), kw: readings.cooler_kw, icon: 'cold', colour: '--cold' }] : [],
    ...loads.map(asset => ofAsset(asset, asset.kind, '--load')),
  ];
  const batteryNames = (/** @type {string} */ title) => batteries.length > 1
    ? [title, say('fromNamed', title), say('toNamed', title)]
    : [title, say('fromBattery'), say('toBattery')];
  return [
    ...site.pv ? [{ name: say('sun'), kw: readings.pv_kw, icon: 'sun', colour: '--sun', gives: true }] : [],
    { name: say('household'), kw: readings.household_kw ?? householdKw(site, readings, others), icon: 'household', colour: '--home' },
    ...site.heating ? [{ name: say('heatPump'), kw: readings.heat_pump_kw, icon: 'heat', colour: '--heat' }] : [],
    ...others,
    ...batteries.map(({ title, power }) => twoWays(readings[power], batteryNames(title), 'battery')),
    ...site.grid ? [twoWays(readings.grid_kw && -readings.grid_kw, [say('gridName'), say('fromGrid'), say('toGrid')], 'grid')] : [],
  ];
}

/** @param {Flow} flow */
const isIdle = ({ kw }) => kw === null || kw < LEAST_KW;

/** @param {Flow[]} flows @param {string} className */
const list = (flows, className) => make('ul', { className }, ...flows.map(flow => tinted(
  make('li', { className: isIdle(flow) ? 'idle' : '' },
    icon(flow.icon), make('span', {}, flow.name), make('b', {}, figure(flow.kw, 1, 'kW'))),
  flow.colour)));

/** From each entry of a list to the middle. @param {Flow[]} flows @param {number} x of the list @param {number} fullKw */
const lines = (flows, x, fullKw) => flows.map((flow, i) => {
  const [y, bend] = [100 * (i + 0.5) / flows.length, (x + 50) / 2];
  return tinted(shape('path', {
    d: `M${x} ${y}C${bend} ${y} ${bend} 50 50 50`,
    class: isIdle(flow) ? 'idle' : '',
    'stroke-width': isIdle(flow) ? 1.5 : Math.max(2.5, WIDEST * (flow.kw ?? 0) / fullKw),
  }), flow.colour);
});

/** @param {any} site @param {any} state */
export function showFlows(site, { readings, silent = [] }) {
  const flows = flowsOf(site, readings, silent.length === 0);
  const [giving, taking] = [flows.filter(flow => flow.gives), flows.filter(flow => !flow.gives)];
  const fullKw = Math.max(LEAST_FULL_SCALE_KW, ...flows.map(flow => flow.kw ?? 0));
  const unknown = flows.filter(flow => flow.kw === null).length;
  const names = silent.map((/** @type {any} */ name) => name[language]).join(', ');
  if (unknown === flows.length) {
    find('#flows').replaceChildren(make('p', {}, say(names ? 'devicesSilent' : 'noMeters')));
    put(find('#flows-note'), '');
    return;
  }

  const middle = make('div', { className: 'wires' },
    canvas(100, 100, [...lines(giving, 0, fullKw), ...lines(taking, 100, fullKw)]), icon('home'));
  find('#flows').replaceChildren(list(giving, 'giving'), middle, list(taking, 'taking'));
  put(find('#flows-note'), !unknown ? '' : names ? say('someSilent', names) : say('notMeasured'));
}
