import { ofZone, read } from './api.js';
import { showDayAhead } from './day-ahead.js';
import { showFlows } from './flows.js';
import { boostButton, notices } from './in-force.js';
import { loadCards } from './loads.js';
import { showMonth } from './month.js';
import { readinessCard } from './readiness.js';
import { seldom } from './seldom.js';
import { copyOf, figure, find } from './show.js';
import { language, say } from './words.js';
import { zoneCard } from './zone-card.js';

const QUARTER_MS = 900_000;

/** A new plan can follow a wish or a signal at any time. That of a block of flats is large. */
const PLAN_MS = 10_000;
const BLOCK_PLAN_MS = 60_000;

/** The history gets a new row some time after each quarter hour. */
const MONTH_MS = 300_000;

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

export function nowView(site) {
  const zones = site.zones.map(zone => zoneCard(site, zone));
  const loads = loadCards(site.loads);
  const batteries = site.batteries.map(battery => batteryCard(site, battery));
  const [showNotices, showBoost] = [notices(site), boostButton()];
  const showReadiness = readinessCard(find('#readiness'), () => read('readiness'));
  let latest;
  const readPlan = seldom('plan', site.flats ? BLOCK_PLAN_MS : PLAN_MS, plan => showDayAhead(site, latest, plan));
  const readMonth = seldom(`${site.flat ? ofZone(site.flat, 'history') : 'history'}?period=month`, MONTH_MS,
    history => showMonth(site, history));
  find('#zones').classList.toggle('many', site.flats);
  return async (state, wishes) => {
    const { readings, explanation } = latest = state;
    const quarter = Math.floor(Date.parse(state.time) / QUARTER_MS);
    find('#explanation').textContent = explanation[language];
    zones.forEach(show => show(state, wishes));
    readMonth(`${quarter}`);
    if (site.flat) {
      return;
    }

    readPlan(`${quarter} ${state.mode} ${state.reason} ${state.until} ${state.next_run}`);
    showNotices(wishes);
    showFlows(site, state);
    find('#tank').textContent = figure(readings.tank_c, 0, '°C');
    find('#buffer').textContent = figure(readings.buffer_c, 0, '°C');
    find('#cold-store').textContent = figure(readings.cold_store_c, 0, '°C');
    showBoost(wishes);
    batteries.forEach(show => show(readings));
    loads.forEach(show => show(state, wishes));
    await showReadiness(state.mode === 'observe');
  };
}
