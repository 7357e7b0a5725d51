import { ofZone, read, request } from './api.js';
import { draw } from './chart.js';
import { showSessions } from './sessions.js';
import { figure, find, make, table, wallClock, when } from './show.js';
import { say } from './words.js';

const REFRESH_MS = 30_000;

const periods = {
  day: { name: { dateStyle: 'medium' }, part: { hour: '2-digit', minute: '2-digit' } },
  month: { name: { month: 'long', year: 'numeric' }, part: { day: 'numeric', month: 'short' } },
  year: { name: { year: 'numeric' }, part: { month: 'short' } },
};

/** @param {string} date @param {string} period @param {number} by */
function moved(date, period, by) {
  const [year, month, day] = date.split('-').map(Number);
  const parts = { day: [year, month - 1, day + by], month: [year, month - 1 + by, 1], year: [year + by, 0, 1] };
  return new Date(Date.UTC(...parts[period])).toISOString().slice(0, 10);
}

/** Each is a key, its word, its decimals and its unit. */
const heatAndCold = site => [['heat_kwh', 'heat', 1, 'kWh'], ...site.cools ? [['cold_kwh', 'cold', 1, 'kWh']] : []];
const flatColumns = site => [['cost', 'share', 2, site.currency], ...heatAndCold(site), ['room_c', 'room', 1, '°C']];
const siteColumns = (site, pump) => [
  ...site.grid ? [['bill', 'bill', 2, site.currency], ['import_kwh', 'fromGrid', 1, 'kWh'], ['export_kwh', 'toGrid', 1, 'kWh']] : [],
  ['pv_kwh', 'sun', 1, 'kWh'],
  ...site.heating ? [['heat_pump_kwh', pump, 1, 'kWh']] : [['charge_kwh', 'toBattery', 1, 'kWh'], ['discharge_kwh', 'fromBattery', 1, 'kWh']],
  ['household_kwh', 'household', 1, 'kWh'],
  ...site.sessions ? [['loads_kwh', 'loads', 1, 'kWh']] : [],
  ...site.cools ? heatAndCold(site) : [],
  ['room_c', 'room', 1, '°C'],
];

/** @param {string} first its heading @param {string[]} labels one for each row */
const listed = (first, labels, rows, columns) => table(
  [first, ...columns.map(([, word, , unit]) => `${say(word)} ${unit}`)],
  rows.map((row, i) => [labels[i], ...columns.map(([key, , decimals]) => figure(row[key], decimals))]));

const shareNote = (site, price) =>
  price === null ? say('noShare') : `${say('sharePrice', figure(price, 3, site.currency))} ${say('shareMethod')}`;

function showFlats(site, { flats, price_per_kwh: price }) {
  find('#flats-note').textContent = shareNote(site, price);
  find('#flats-table').replaceChildren(listed(say('flat'), flats.map(flat => flat.zone), flats, flatColumns(site)));
}

export function historyView(site) {
  const pump = site.other_electric ? 'heatAndCold' : 'heatPump';
  const [columns, route] = site.flat ? [flatColumns(site), ofZone(site.flat, 'history')] : [siteColumns(site, pump), 'history'];
  const bars = site.flat ? [['heat_kwh', 'heat', '--heat'], ...site.cools ? [['cold_kwh', 'cold', '--cold']] : []] : [
    ...site.grid ? [['import_kwh', 'fromGrid', '--grid']] : [],
    ...site.pv ? [['pv_kwh', 'sun', '--sun']] : [],
    site.heating ? ['heat_pump_kwh', pump, '--heat'] : ['household_kwh', 'household', '--home'],
    ...site.sessions ? [['loads_kwh', 'loads', '--load']] : [],
  ];
  find('#energy-title').textContent = say(site.flat ? 'flatEnergyChart' : 'energyChart');
  let [period, chosen, today, loaded] = ['month', '', '', 0];
  const query = (path = route) => `${path}?period=${period}&date=${chosen || today}`;

  async function load() {
    const asked = query();
    const [history, flats] = await Promise.all([read(asked), site.flats && read(query('flats'))]);
    if (!history || asked !== query()) {
      return;
    }

    const { total, rows, price_per_kwh: price = null } = history;
    loaded = Date.now();
    find('#periods').querySelectorAll('button').forEach(each => { each.ariaPressed = `${each.value === period}`; });
    find('#period-name').textContent = when(total.time, periods[period].name);
    find('#saving').textContent = figure(total.saving, 2, site.currency);
    find('#share').textContent = figure(total.cost, 2, site.currency);
    find('#share-note').textContent = shareNote(site, price);
    if (flats) {
      showFlats(site, flats);
    }
    if (site.sessions) {
      showSessions(history.sessions, site.currency);
    }
    const known = columns.filter(([key]) => total[key] !== null);
    find('#totals').replaceChildren(...known.filter(([key]) => key !== 'cost').map(([key, word, decimals, unit]) =>
      make('div', {}, make('dt', {}, say(word)), make('dd', {}, figure(total[key], decimals, unit)))));

    const labels = rows.map(row => when(row.time, periods[period].part));
    const across = { type: 'category', data: labels };
    const options = { decimals: 1, title: index => labels[index] };
    const series = (key, word, colour, type) =>
      ({ type, name: say(word), colour, showSymbol: true, barMaxWidth: 24, data: rows.map((row, i) => [i, row[key]]) });
    draw('energy-chart', across, bars.map(bar => series(...bar, 'bar')), options);
    const beside = site.flat ? ['setpoint_c', 'setpoint'] : ['outdoor_c', 'outdoors'];
    draw('temperature-chart', across, [series('room_c', 'room', '--heat', 'line'), series(...beside, '--grid', 'line')],
      { ...options, up: { scale: Boolean(site.flat) } });

    const saving = period !== 'day' && site.saving ? [['saving', 'saving', 2, site.currency]] : [];
    find('#history-table').replaceChildren(listed(say('time'), labels, rows, [...saving, ...known]));
  }

  const on = (selector, action) => find(selector).addEventListener('click', event => {
    action(event.target);
    loaded = 0;
    load().catch(console.warn);
  });
  on('#periods', button => { period = button.value ?? period; });
  on('#earlier', () => { chosen = moved(chosen || today, period, -1); });
  on('#later', () => {
    const next = moved(chosen || today, period, 1);
    chosen = next < today ? next : '';
  });
  const offer = (selector, path, name) => find(selector).addEventListener('click', async () => {
    const href = URL.createObjectURL(await (await request(`${query(path)}&format=csv`)).blob());
    make('a', { href, download: `${name}-${period}-${chosen || today}.csv` }).click();
  });
  offer('#download', route, 'hems');
  offer('#download-flats', 'flats', 'hems-flats');
  offer('#download-sessions', 'sessions', 'hems-sessions');
  return (state, _wishes, opened) => {
    today = wallClock(state.time).slice(0, 10);
    return (opened || Date.now() - loaded > REFRESH_MS) && load();
  };
}
