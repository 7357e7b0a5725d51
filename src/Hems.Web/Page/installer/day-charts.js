// A day as it was planned, dashed, against what happened.
import { draw } from '../chart.js';
import { make, wallClock } from '../show.js';
import { say } from './words.js';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

/** @typedef {{ time: string, minutes: number, means: Record<string, number> }} Step */
/** @typedef {{ time: string, columns: Record<string, (number | null)[]> }} Plan */
/**
 * @typedef {{ from: string, to: string, currency: string, zones: string[], steps: Step[], plans: Plan[],
 *   has_heat_meter: boolean }} Day
 */
/**
 * @typedef {object} Chart
 * @property {string} word
 * @property {number} decimals
 * @property {[name: string, word: string, colour: string][]} measured
 * @property {string} [planned] the plan's column for the first of those
 * @property {boolean} [isLevel] a plan has its value at a step's end, and not as a mean
 */

/** @param {Day} day @param {string} zone @returns {Chart[]} */
const chartsOf = (day, zone) => [
  {
    word: 'roomChart', decimals: 1, isLevel: true, planned: day.zones.length > 1 ? `${zone}.room_c` : 'room_c',
    measured: [[`${zone}.room_c`, 'measured', '--heat'], [`${zone}.low_c`, 'wished', '--grid']],
  },
  {
    word: 'heatChart', decimals: 1, planned: 'heat_kw',
    measured: [['known.heat_kw', day.has_heat_meter ? 'measured' : 'estimated', '--heat'], ['asked.heat_kw', 'asked', '--grid']],
  },
  { word: 'flowChart', decimals: 0, measured: [['flow_c', 'measured', '--heat'], ['asked.flow_c', 'asked', '--grid']] },
  { word: 'outdoorChart', decimals: 1, planned: 'outdoor_c', measured: [['outdoor_c', 'measured', '--cold']] },
  { word: 'tankChart', decimals: 0, isLevel: true, planned: 'tank_c', measured: [['tank_c', 'measured', '--heat']] },
  { word: 'gridChart', decimals: 1, planned: 'grid_kw', measured: [['grid_kw', 'measured', '--grid']] },
  { word: 'socChart', decimals: 2, isLevel: true, planned: 'soc', measured: [['soc', 'measured', '--battery']] },
  { word: 'priceChart', decimals: 2, planned: 'import_price', measured: [['import_price', 'inEffect', '--home']] },
];

/** The library is large, and only this view needs it. @type {Promise<unknown> | undefined} */
let library;

/** @param {string | number} time */
export const clock = time => wallClock(time).slice(11);

/** A time without a record stays a gap. @param {Step[]} steps @param {string} name */
function measuredPoints(steps, name) {
  return steps.flatMap((step, i) => {
    const start = Date.parse(step.time);
    const point = [start + step.minutes * MINUTE_MS / 2, step.means[name] ?? null];
    return i > 0 && start - Date.parse(steps[i - 1].time) > 20 * MINUTE_MS ? [[start, null], point] : [point];
  });
}

/** @param {Plan} plan @param {string} column @param {boolean} isLevel */
function plannedPoints(plan, column, isLevel) {
  let end = Date.parse(plan.time);
  return plan.columns[column].flatMap((value, i) => {
    const start = end;
    end += (plan.columns.minutes[i] ?? 0) * MINUTE_MS;
    return isLevel ? [[end, value]] : [[start, value], [end, value]];
  });
}

/** @param {HTMLElement} root @param {Day} day @param {string} zone @param {Plan | undefined} plan */
export async function drawDay(root, day, zone, plan) {
  await (library ??= new Promise((onload, onerror) => {
    document.head.append(make('script', { src: '../echarts.js', onload, onerror }));
  }));
  const isKnown = (/** @type {Chart['measured'][0]} */ [name]) => day.steps.some(step => name in step.means);
  const charts = chartsOf(day, zone).filter(chart => chart.measured.some(isKnown));
  root.querySelectorAll('.plot').forEach(each => Reflect.get(window, 'echarts').dispose(each));
  root.replaceChildren(...charts.map(({ word }) => make('figure', { className: 'card' },
    make('h3', {}, say(word, day.currency)), make('div', { id: word, className: 'chart' }))));
  if (!root.isConnected) {
    return;
  }
  const [min, max] = [Date.parse(day.from), Date.parse(day.to)];
  const ticks = [0, 6, 12, 18].map(hours => min + hours * HOUR_MS);
  const axisLabel = { customValues: ticks, formatter: clock };
  const across = { type: 'value', min, max, splitLine: { show: false }, axisTick: { customValues: ticks }, axisLabel };
  for (const { word, decimals, measured, planned, isLevel = false } of charts) {
    /** @type {object[]} */
    const series = measured.filter(isKnown).map(([name, label, colour], i) => {
      const data = measuredPoints(day.steps, name);
      const isLone = data.filter(([, value]) => value !== null).length === 1;
      return { name: say(label), colour, data, showSymbol: isLone, lineStyle: { width: i ? 1 : 2 } };
    });
    if (planned && plan?.columns[planned]) {
      const data = plannedPoints(plan, planned, isLevel).filter(([time]) => Number(time) <= max);
      series.push({ name: say('planned'), colour: '--text', data, lineStyle: { type: 'dashed', width: 1.5 } });
    }
    draw(word, across, series, { decimals, title: clock, up: { scale: true, minInterval: 10 ** -decimals } });
  }
}
