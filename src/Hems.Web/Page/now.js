import { change, read } from './api.js';
import { loadCards } from './loads.js';
import { readinessCard } from './readiness.js';
import { copyOf, figure, find, make, when } from './show.js';
import { language, say } from './words.js';

const STEP_K = 0.5;
const LEAST_FULL_SCALE_KW = 3;

/** Presses in quick succession become one change. */
const SETTLE_MS = 400;

/** What a zone's card shows, from the state of a flat or of the whole site. */
function picture(site, zone, state) {
  return site.flat ? state : {
    room_c: state.readings[`${zone.name}.room_c`],
    outdoor_c: site.flats ? null : state.readings.outdoor_c,
    cools: state.command.heat_pump.cools,
    valve: state.command.valves?.[zone.name],
  };
}

function zoneCard(site, zone) {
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
  return (state, wishes) => {
    const { room_c: room, outdoor_c: outdoor, cools, valve } = picture(site, zone, state);
    const away = [wishes.away, wishes[`zone/${zone.name}/away`]].filter(time => time && time !== 'off').sort().at(-1);
    const schedule = wishes[`zone/${zone.name}/schedule`];
    const top = Math.max(wishes[path], ...schedule.map(point => point.setpoint_c))
      + wishes[`zone/${zone.name}/band`].above_k + zone.summer_extra_k;
    if (!pending && setpoint !== wishes[path]) {
      setpoint = wishes[path];
      show();
    }
    find('.room', card).textContent = figure(room, 1, '°C');
    find('.note', card).textContent = [
      outdoor === null ? '' : say('outside', figure(outdoor, 0, '°C')),
      site.flats && typeof valve === 'boolean' ? say(valve ? 'valveOpen' : 'valveShut') : '',
      cools && !away ? say('coolsTo', figure(top, 1, '°C')) : '',
      away ? say('awayUntil', when(away, { dateStyle: 'medium', timeStyle: 'short' })) : '',
      schedule.length ? say('scheduled') : '',
    ].join(' ');
  };
}

function batteryCard(site, { title, power, soc }) {
  const card = copyOf('battery-template').firstElementChild;
  const meter = find('meter', card);
  find('h2', card).textContent = meter.ariaLabel = title;
  find('#buffer-card').before(card);
  return readings => {
    const [charge, kw] = [readings[soc], readings[power]];
    const isFlowing = site.batteries.length > 1 && Math.abs(kw) >= 0.05;
    find('.soc', card).textContent = figure(charge === null ? null : 100 * charge, 0, '%');
    Object.assign(meter, { value: charge ?? 0, hidden: charge === null });
    find('.note', card).textContent = site.island ? say('islandNote')
      : isFlowing ? say(kw > 0 ? 'chargesAt' : 'dischargesAt', figure(Math.abs(kw), 1, 'kW')) : '';
  };
}

function showFlows(site, readings) {
  const { grid_kw: grid, pv_kw: pv, battery_kw: battery, heat_pump_kw: pump } = readings;
  const cooler = readings.cooler_kw ?? null;
  const sources = site.assets.filter(asset => asset.electric && !asset.soc && !asset.kind)
    .map(asset => [asset.label[language], readings[asset.power], '--heat']);
  const parts = [site.island ? 0 : grid, site.pv ? pv : 0, site.battery ? battery : 0, pump];
  const rest = parts.includes(null) ? null
    : Math.max(0, parts[0] + parts[1] - parts[2] - parts[3] - sources.reduce((sum, [, kw]) => sum + kw, 0) - cooler
      - (readings.loads_kw ?? 0));
  const flows = [
    [say('sun'), pv, '--sun'],
    [say(grid < 0 ? 'toGrid' : 'fromGrid'), site.island ? null : grid, '--grid'],
    [say(battery < 0 ? 'fromBattery' : 'toBattery'), battery, '--battery'],
    [say('heatPump'), site.heating ? pump : null, '--heat'],
    ...sources,
    [say('cooling'), cooler, '--cold'],
    ...site.loads.map(asset => [asset.name, readings[asset.power], '--load']),
    [say('household'), readings.household_kw ?? rest, '--home'],
  ].filter(([, kw]) => kw !== null);
  const fullScale = Math.max(LEAST_FULL_SCALE_KW, ...flows.map(([, kw]) => Math.abs(kw)));
  const rows = flows.map(([word, kw, colour]) => {
    const bar = make('i', {});
    Object.assign(bar.style, { width: `${100 * Math.abs(kw) / fullScale}%`, background: `var(${colour})` });
    return make('div', { className: 'flow' }, make('span', {}, word), bar, make('b', {}, figure(Math.abs(kw), 1, 'kW')));
  });
  find('#flows').replaceChildren(...rows.length ? rows : [say('noMeters')]);
}

export function nowView(site) {
  const [zones, boost] = [site.zones.map(zone => zoneCard(site, zone)), find('#boost')];
  const loads = loadCards(site.loads);
  const batteries = site.batteries.map(battery => batteryCard(site, battery));
  const showReadiness = readinessCard(find('#readiness'), () => read('readiness'));
  find('#zones').classList.toggle('many', site.flats);
  boost.textContent = say('boost');
  boost.addEventListener('click', () => change('hot-water/boost', boost.ariaPressed === 'true' ? 'off' : 'on'));
  return async (state, wishes) => {
    const { readings, explanation } = state;
    find('#explanation').textContent = explanation[language];
    zones.forEach(show => show(state, wishes));
    if (site.flat) {
      return;
    }

    showFlows(site, readings);
    find('#tank').textContent = figure(readings.tank_c, 0, '°C');
    find('#buffer').textContent = figure(readings.buffer_c, 0, '°C');
    find('#cold-store').textContent = figure(readings.cold_store_c, 0, '°C');
    boost.ariaPressed = `${wishes['hot-water/boost'] === 'on'}`;
    batteries.forEach(show => show(readings));
    loads.forEach(show => show(state, wishes));
    await showReadiness(state.mode === 'observe');
  };
}
