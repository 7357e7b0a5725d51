import { ofZone, read } from './api.js';
import { draw } from './chart.js';
import { notCarriedOut } from './day-ahead.js';
import { figure, find, priceUnit, table, wallClock, when, zonePicker } from './show.js';
import { language, say } from './words.js';

const HOUR_MS = 3_600_000;
const MOST_TICKS = 5;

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
const filled = { areaStyle: { opacity: 0.3 }, lineStyle: { width: 1.5 } };

/** A step holds the temperature and charge at its end, which is the next row's time. */
function showTable(steps, columns) {
  const times = [...steps.map(startOf), endOf(steps.at(-1))];
  const cell = (i, { value, decimals, isAtEnd }) => {
    const step = steps[isAtEnd ? i - 1 : i];
    return figure(step && value(step), decimals);
  };
  find('#plan-table').replaceChildren(table([say('time'), ...columns.map(column => column.heading)],
    times.map((time, i) => [when(time), ...columns.map(column => cell(i, column))])));
}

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
  const lowest = Math.min(...steps.flatMap(step => [step.low_c, step.room_c])) - 0.5;
  const highest = Math.max(...steps.flatMap(step => [step.high_c, step.room_c]));
  const interval = Math.ceil((highest - lowest) / MOST_TICKS);
  const [min, max] = [interval * Math.floor(lowest / interval), interval * Math.ceil(highest / interval)];
  draw('room-chart', across, [
    { name: say('room'), colour: '--heat', data: atEnd(steps, step => step.room_c) },
    { name: say('band'), colour: '--battery', ...band },
  ], { decimals: 1, title: when, up: { min, max, interval } });

  const [word, colour, value] = steps.some(coldOf) ? ['cold', '--cold', coldOf] : ['heat', '--heat', heatOf];
  find('#heat-title').textContent = `${say(word)}, kW`;
  draw('heat-chart', across, [{ name: say(word), colour, ...filled, ...during(steps, value) }], { decimals: 1, title: when });
  return [word, value];
}

function showFlat(steps) {
  const [word, value] = drawZone(steps);
  showTable(steps, [
    { heading: `${say('room')} °C`, value: step => step.room_c, decimals: 1, isAtEnd: true },
    { heading: `${say(word)} kW`, value, decimals: 1 },
  ]);
  return say(`${word}Summary`, hoursOf(steps), figure(kwhOf(steps, value), 0, 'kWh'));
}

function drawPlant(site, steps, pump) {
  const across = timeAxis(steps);
  const loadColours = ['--load', site.heating ? '--home' : '--heat'];
  const loads = site.loads.length > loadColours.length ? [{ name: say('loads'), power: 'loads_kw' }]
    : site.loads.map(({ label, power }) => ({ name: label[language], power }));
  draw('power-chart', across, [
    ...site.pv ? [{ name: say('sun'), colour: '--sun', ...filled, ...during(steps, step => step.pv_kw) }] : [],
    site.heating ? { name: pump, colour: '--heat', ...filled, ...during(steps, step => step.heat_pump_kw) }
      : { name: say('household'), colour: '--home', ...during(steps, step => step.household_kw) },
    ...site.battery ? [
      { name: say('toBattery'), colour: '--battery', ...during(steps, step => Math.max(0, step.battery_kw)) },
      { name: say('fromBattery'), colour: '--grid', ...during(steps, step => Math.max(0, -step.battery_kw)) },
    ] : [],
    ...loads.map(({ name, power }, i) => ({ name, colour: loadColours[i], ...filled, ...during(steps, step => step[power]) })),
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
  const [factor, unit, decimals] = priceUnit(site);
  const pumpPrice = 'heat_pump_price' in steps[0] ? step => factor * step.heat_pump_price : null;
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
    ...pumpPrice ? [{ name: say('pumpPrice'), colour: '--heat', ...during(steps, pumpPrice) }] : [],
  ], { decimals, title: when });

  const roomOf = step => zoneSteps.find(each => each.time === step.time)?.room_c;
  const power = (name, key) => ({ heading: `${name} kW`, value: step => step[key], decimals: 1 });
  showTable(steps, [
    ...site.heating ? [{ heading: `${say('room')} °C`, value: roomOf, decimals: 1, isAtEnd: true }] : [],
    ...site.grid ? [{ heading: unit, value: step => factor * step.import_price, decimals }] : [],
    ...pumpPrice ? [{ heading: `${say('heatPump')} ${unit}`, value: pumpPrice, decimals }] : [],
    ...site.heating ? [power(pump, 'heat_pump_kw')] : [],
    power(say('sun'), 'pv_kw'),
    ...site.batteries.map(({ title, soc }) => ({ heading: `${title} %`, value: percentOf(soc), decimals: 0, isAtEnd: true })),
    ...site.loads.map(load => power(load.label[language], load.power)),
  ]);
  const [used, unserved] = [kwhOf(steps, step => step.heat_pump_kw), kwhOf(steps, step => step.unserved_kw ?? 0)];
  const [summary, kwh] = site.heating ? [site.other_electric ? 'plantSummary' : 'planSummary', used]
    : ['importSummary', kwhOf(steps, step => Math.max(0, step.grid_kw))];
  return say(summary, hoursOf(steps), figure(kwh, 0, 'kWh'))
    + (unserved >= 0.05 ? ` ${say('unserved', figure(unserved, 1, 'kWh'))}` : '');
}

export function planView(site) {
  const picker = zonePicker('#plan-zone', site.zones, () => dispatchEvent(new Event('wished')));
  let [drawn, drawnAt] = ['', 0];
  const ahead = (plan, now) => plan && { ...plan, steps: plan.steps.filter(step => endOf(step) > Date.parse(now)) };
  return async (state, _wishes, opened) => {
    const zone = site.rooms ? ahead(await read(ofZone(picker.value, 'plan')), state.time) : { steps: [] };
    let whole = site.flat || site.flats ? null : ahead(await read('plan'), state.time);
    const idle = notCarriedOut(state);
    const look = JSON.stringify([zone, whole?.objective, whole?.steps.length, idle, matchMedia('(prefers-color-scheme: dark)').matches]);
    if (opened || look !== drawn || (site.flats && Date.now() - drawnAt > WHOLE_PLAN_MS)) {
      whole = site.flats ? ahead(await read('plan'), state.time) : whole;
      [drawn, drawnAt] = [look, Date.now()];
      const planned = zone && (site.flat ? zone : whole)?.steps.length > 0;
      find('#plan-view').querySelectorAll('.card').forEach(card => {
        card.hidden = !planned || site[card.getAttribute('data-needs')] === false;
      });
      const summary = !planned ? say('noPlan') : site.flat ? showFlat(zone.steps) : showSite(site, whole.steps, zone.steps);
      find('#plan-summary').textContent = planned && idle ? idle : summary;
      find('#plan-view').classList.toggle('idle', Boolean(idle));
    }
  };
}
