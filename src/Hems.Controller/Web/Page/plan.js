import { read } from './api.js';
import { draw } from './chart.js';
import { figure, find, table, wallClock, when } from './show.js';
import { say } from './words.js';

const HOUR_MS = 3_600_000;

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

export function planView(site) {
  const [factor, unit, decimals] = site.currency === 'EUR' ? [100, 'ct/kWh', 1] : [1, `${site.currency}/kWh`, 2];
  let drawn = '';
  find('#price-title').textContent = say('priceChart', unit);

  function show(steps) {
    const across = timeAxis(steps);
    const atEnd = value => steps.map(step => [endOf(step), value(step)]);
    const during = value =>
      ({ step: 'end', data: [...steps.map(step => [startOf(step), value(step)]), [across.max, value(steps.at(-1))]] });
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
      { name: say('room'), colour: '--heat', data: atEnd(step => step.room_c) },
      { name: say('band'), colour: '--battery', ...band },
    ], { decimals: 1, title: when, up: { min, minInterval: 1 } });

    const priced = estimated => during(step => step.price_estimated === estimated ? factor * step.import_price : null);
    draw('price-chart', across, [
      { name: say('price'), colour: '--grid', ...priced(false) },
      ...site.spot_prices ? [{ name: say('estimated'), colour: '--faint', lineStyle: { type: 'dotted' }, ...priced(true) }] : [],
    ], { decimals, title: when });

    const filled = { areaStyle: { opacity: 0.3 }, lineStyle: { width: 1.5 } };
    draw('power-chart', across, [
      ...site.pv ? [{ name: say('sun'), colour: '--sun', ...filled, ...during(step => step.pv_kw) }] : [],
      { name: say('heatPump'), colour: '--heat', ...filled, ...during(step => step.heat_pump_kw) },
      ...site.battery ? [{ name: say('toBattery'), colour: '--battery', ...during(step => step.battery_kw) }] : [],
    ], { decimals: 1, title: when });

    const percent = step => step.soc === null ? null : 100 * step.soc;
    draw('soc-chart', across, [{ name: say('battery'), colour: '--battery', ...filled, data: atEnd(percent) }],
      { decimals: 0, title: when, up: { min: 0, max: 100, interval: 25 } });

    find('#plan-table').replaceChildren(table(
      [say('time'), `${say('room')} °C`, unit, `${say('heatPump')} kW`, `${say('sun')} kW`, `${say('battery')} %`],
      steps.map(step => [when(step.time), figure(step.room_c, 1), figure(factor * step.import_price, decimals),
        figure(step.heat_pump_kw, 1), figure(step.pv_kw, 1), figure(percent(step), 0)])));
    const kwh = steps.reduce((sum, step) => sum + step.heat_pump_kw * step.minutes / 60, 0);
    return say('planSummary', Math.round((across.max - across.min) / HOUR_MS), figure(kwh, 0, 'kWh'));
  }

  return async (_state, _wishes, opened) => {
    const plan = await read('plan');
    const look = `${plan?.objective} ${plan?.steps[0].time} ${matchMedia('(prefers-color-scheme: dark)').matches}`;
    if (opened || look !== drawn) {
      drawn = look;
      find('#plan-view').querySelectorAll('.card').forEach(card => {
        card.hidden = !plan || site[card.getAttribute('data-needs')] === false;
      });
      find('#plan-summary').textContent = plan ? show(plan.steps) : say('noPlan');
    }
  };
}
