import { ofZone, read } from './api.js';
import { draw } from './chart.js';
import { figure, find, table, wallClock, when, zonePicker } from './show.js';
import { say } from './words.js';

const HOUR_MS = 3_600_000;

/** The whole plan of a block of flats is large, so it is fetched anew only this often, or with a zone's. */
const WHOLE_PLAN_MS = 60_000;

const startOf = step => Date.parse(step.time);
const endOf = step => startOf(step) + 60_000 * step.minutes;

/** Ticks at midnight and noon in the home, wherever the reader is. */
function timeAxis(steps) {
  const [min, max] = [startOf(steps[0]), endOf(steps.at(-1))];
  const ticks = [];
  for (let time = Math.ceil(4 * min / HOUR_MS) * HOUR_MS / 4; time <= max; time += HOUR_MS / 4) {
    ticks.push(...['00:00', '12:00'].includes(wallClock(time).slice(11)) ? [time] : []);
  }
  const formatter = time => wallClock(time).endsWith('12:00') ? '12:00' : when(time, { weekday: 'short' });
  const axisLabel = { customValues: ticks, formatter };
  return { type: 'value', min, max, splitLine: { show: false }, axisTick: { customValues: ticks }, axisLabel };
}

const atEnd = (steps, value) => steps.map(step => [endOf(step), value(step)]);
const during = (steps, value) =>
  ({ step: 'end', data: [...steps.map(step => [startOf(step), value(step)]), [endOf(steps.at(-1)), value(steps.at(-1))]] });
const kwhOf = (steps, value) => steps.reduce((sum, step) => sum + value(step) * step.minutes / 60, 0);
const hoursOf = steps => Math.round(kwhOf(steps, () => 1));
const heatOf = step => Math.max(0, step.heat_kw);
const coldOf = step => Math.max(0, -step.heat_kw);
const percentOf = key => step => step[key] === null ? null : 100 * step[key];
const BATTERY_COLOURS = ['--battery', '--cold', '--sun', '--heat', '--grid', '--home'];
const LOAD_COLOURS = ['--load', '--cold'];
const filled = { areaStyle: { opacity: 0.3 }, lineStyle: { width: 1.5 } };

function drawZone(steps) {
  const across = timeAxis(steps);
  const edge = (api, key) => steps.flatMap(step => [startOf(step), endOf(step)].map(time => api.coord([time, step[key]])));
  const band = {
    type: 'custom',
    z: 1,
    data: steps.map(step => ({ value: [endOf(step), step.high_c], told: `${figure(step.low_c, 1)}–${figure(step.high_c, 1)}` })),
    renderItem: ({ dataIndex }, api) => dataIndex > 0 ? null : {
      type: 'polygon',
      shape: { points: [...edge(api, 'low_c'), ...edge(api, 'high_c').reverse()] },
      style: { fill: api.visual('color'), opacity: 0.16 },
    },
  };
  const min = Math.floor(Math.min(...steps.flatMap(step => [step.low_c, step.room_c])) - 0.5);
  draw('room-chart', across, [
    { name: say('room'), colour: '--heat', data: atEnd(steps, step => step.room_c) },
    { name: say('band'), colour: '--battery', ...band },
  ], { decimals: 1, title: when, up: { min, minInterval: 1 } });

  const [word, colour, value] = steps.some(coldOf) ? ['cold', '--cold', coldOf] : ['heat', '--heat', heatOf];
  find('#heat-title').textContent = `${say(word)}, kW`;
  draw('heat-chart', across, [{ name: say(word), colour, ...filled, ...during(steps, value) }], { decimals: 1, title: when });
  return [word, value];
}

function showFlat(steps) {
  const [word, value] = drawZone(steps);
  find('#plan-table').replaceChildren(table([say('time'), `${say('room')} °C`, `${say(word)} kW`],
    steps.map(step => [when(step.time), figure(step.room_c, 1), figure(value(step), 1)])));
  return say(`${word}Summary`, hoursOf(steps), figure(kwhOf(steps, value), 0, 'kWh'));
}

function drawPlant(site, steps, pump) {
  const across = timeAxis(steps);
  const loads = site.loads.length > LOAD_COLOURS.length ? [{ name: say('loads'), power: 'loads_kw' }] : site.loads;
  draw('power-chart', across, [
    ...site.pv ? [{ name: say('sun'), colour: '--sun', ...filled, ...during(steps, step => step.pv_kw) }] : [],
    site.heating ? { name: pump, colour: '--heat', ...filled, ...during(steps, step => step.heat_pump_kw) }
      : { name: say('household'), colour: '--home', ...during(steps, step => step.household_kw) },
    ...site.battery ? [{ name: say('toBattery'), colour: '--battery', ...during(steps, step => step.battery_kw) }] : [],
    ...loads.map(({ name, power }, i) => ({ name, colour: LOAD_COLOURS[i], ...filled, ...during(steps, step => step[power]) })),
  ], { decimals: 1, title: when });
  const charges = site.batteries.map(({ title, soc }, i) =>
    ({ name: title, colour: BATTERY_COLOURS[i % BATTERY_COLOURS.length], ...filled, data: atEnd(steps, percentOf(soc)) }));
  draw('soc-chart', across, charges,
    { decimals: 0, title: when, up: { min: 0, max: 100, interval: 25 } });
  const stores = [['buffer', 'buffer', '--heat'], ['cold_store', 'coldStore', '--cold']].filter(([key]) => site[key]);
  draw('store-chart', across,
    stores.map(([key, word, colour]) => ({ name: say(word), colour, data: atEnd(steps, step => step[`${key}_c`]) })),
    { decimals: 0, title: when, up: { scale: true, minInterval: 1 } });
}

function showSite(site, steps, zoneSteps) {
  const [factor, unit, decimals] = site.currency === 'EUR' ? [100, 'ct/kWh', 1] : [1, `${site.currency}/kWh`, 2];
  const pump = say(site.other_electric ? 'heatAndCold' : 'heatPump');
  const priced = estimated => during(steps, step => step.price_estimated === estimated ? factor * step.import_price : null);
  if (site.heating) {
    drawZone(zoneSteps);
  }
  drawPlant(site, steps, pump);
  find('#price-title').textContent = say('priceChart', unit);
  draw('price-chart', timeAxis(steps), [
    { name: say('price'), colour: '--grid', ...priced(false) },
    ...site.spot_prices ? [{ name: say('estimated'), colour: '--faint', lineStyle: { type: 'dotted' }, ...priced(true) }] : [],
  ], { decimals, title: when });

  const roomOf = step => zoneSteps.find(each => each.time === step.time)?.room_c;
  const columns = [
    ...site.heating ? [[`${say('room')} °C`, step => figure(roomOf(step), 1)]] : [],
    ...site.grid ? [[unit, step => figure(factor * step.import_price, decimals)]] : [],
    ...site.heating ? [[`${pump} kW`, step => figure(step.heat_pump_kw, 1)]] : [],
    [`${say('sun')} kW`, step => figure(step.pv_kw, 1)],
    ...site.batteries.map(({ title, soc }) => [`${title} %`, step => figure(percentOf(soc)(step), 0)]),
    ...site.loads.map(({ name, power }) => [`${name} kW`, step => figure(step[power], 1)]),
  ];
  find('#plan-table').replaceChildren(table([say('time'), ...columns.map(([heading]) => heading)],
    steps.map(step => [when(step.time), ...columns.map(([, cell]) => cell(step))])));
  const [used, unserved] = [kwhOf(steps, step => step.heat_pump_kw), kwhOf(steps, step => step.unserved_kw ?? 0)];
  const [summary, kwh] = site.heating ? [site.other_electric ? 'plantSummary' : 'planSummary', used]
    : ['importSummary', kwhOf(steps, step => Math.max(0, step.grid_kw))];
  return say(summary, hoursOf(steps), figure(kwh, 0, 'kWh'))
    + (unserved >= 0.05 ? ` ${say('unserved', figure(unserved, 1, 'kWh'))}` : '');
}

export function planView(site) {
  const picker = zonePicker('#plan-zone', site.zones, () => dispatchEvent(new Event('wished')));
  let [drawn, drawnAt] = ['', 0];
  return async (_state, _wishes, opened) => {
    const zone = site.rooms ? await read(ofZone(picker.value, 'plan')) : { steps: [] };
    let whole = site.flat || site.flats ? null : await read('plan');
    const look = JSON.stringify([zone, whole?.objective, matchMedia('(prefers-color-scheme: dark)').matches]);
    if (opened || look !== drawn || (site.flats && Date.now() - drawnAt > WHOLE_PLAN_MS)) {
      whole = site.flats ? await read('plan') : whole;
      [drawn, drawnAt] = [look, Date.now()];
      const planned = zone && (site.flat || whole);
      find('#plan-view').querySelectorAll('.card').forEach(card => {
        card.hidden = !planned || site[card.getAttribute('data-needs')] === false;
      });
      find('#plan-summary').textContent = !planned ? say('noPlan')
        : site.flat ? showFlat(zone.steps) : showSite(site, whole.steps, zone.steps);
    }
  };
}
