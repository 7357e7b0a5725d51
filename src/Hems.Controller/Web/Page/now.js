import { change } from './api.js';
import { copyOf, figure, find, make, when } from './show.js';
import { language, say } from './words.js';

const STEP_K = 0.5;
const LEAST_FULL_SCALE_KW = 3;

/** Presses in quick succession become one change. */
const SETTLE_MS = 400;

function zoneCard(zone) {
  const [card, path] = [copyOf('zone-template').firstElementChild, `zone/${zone.name}/setpoint`];
  let [setpoint, pending] = [NaN, 0];
  const show = () => { find('.setpoint', card).textContent = figure(setpoint, 1, '°C'); };
  const step = kelvin => {
    setpoint = Math.min(zone.max_setpoint_c, Math.max(zone.min_setpoint_c, setpoint + kelvin));
    show();
    clearTimeout(pending);
    const mine = pending = setTimeout(async () => {
      await change(path, setpoint);
      pending = pending === mine ? 0 : pending;
    }, SETTLE_MS);
  };
  find('h2', card).textContent = zone.name;
  find('.cooler', card).addEventListener('click', () => step(-STEP_K));
  find('.warmer', card).addEventListener('click', () => step(STEP_K));
  find('#zones').append(card);
  return (readings, wishes) => {
    if (!pending && setpoint !== wishes[path]) {
      setpoint = wishes[path];
      show();
    }
    find('.room', card).textContent = figure(readings[`${zone.name}.room_c`], 1, '°C');
    find('.note', card).textContent = [
      readings.outdoor_c === null ? '' : say('outside', figure(readings.outdoor_c, 0, '°C')),
      wishes.away === 'off' ? '' : say('awayUntil', when(wishes.away, { dateStyle: 'medium', timeStyle: 'short' })),
      wishes[`zone/${zone.name}/schedule`].length ? say('scheduled') : '',
    ].join(' ');
  };
}

function showFlows(site, readings) {
  const { grid_kw: grid, pv_kw: pv, battery_kw: battery, heat_pump_kw: pump } = readings;
  const parts = [grid, site.pv ? pv : 0, site.battery ? battery : 0, pump];
  const rest = parts.includes(null) ? null : Math.max(0, parts[0] + parts[1] - parts[2] - parts[3]);
  const flows = [
    ['sun', pv, '--sun'],
    [grid < 0 ? 'toGrid' : 'fromGrid', grid, '--grid'],
    [battery < 0 ? 'fromBattery' : 'toBattery', battery, '--battery'],
    ['heatPump', pump, '--heat'],
    ['household', readings.household_kw ?? rest, '--home'],
  ].filter(([, kw]) => kw !== null);
  const fullScale = Math.max(LEAST_FULL_SCALE_KW, ...flows.map(([, kw]) => Math.abs(kw)));
  const rows = flows.map(([word, kw, colour]) => {
    const bar = make('i', {});
    Object.assign(bar.style, { width: `${100 * Math.abs(kw) / fullScale}%`, background: `var(${colour})` });
    return make('div', { className: 'flow' }, make('span', {}, say(word)), bar, make('b', {}, figure(Math.abs(kw), 1, 'kW')));
  });
  find('#flows').replaceChildren(...rows.length ? rows : [say('noMeters')]);
}

export function nowView(site) {
  const [zones, boost] = [site.zones.map(zoneCard), find('#boost')];
  boost.textContent = say('boost');
  boost.addEventListener('click', () => change('hot-water/boost', boost.ariaPressed === 'true' ? 'off' : 'on'));
  return ({ readings, explanation }, wishes) => {
    find('#explanation').textContent = explanation[language];
    zones.forEach(show => show(readings, wishes));
    showFlows(site, readings);
    find('#tank').textContent = figure(readings.tank_c, 0, '°C');
    boost.ariaPressed = `${wishes['hot-water/boost'] === 'on'}`;
    find('#soc').textContent = figure(readings.soc === null ? null : 100 * readings.soc, 0, '%');
    Object.assign(find('#soc-meter'), { value: readings.soc ?? 0, hidden: readings.soc === null });
  };
}
