import { ofZone, read, request } from './api.js';
import { draw } from './chart.js';
import { coverageText, gapsText, holds, moved, partsOf, periodName } from './period.js';
import { showSessions } from './sessions.js';
import { figure, find, make, put, table, toast, wallClock } from './show.js';
import { language, say } from './words.js';

const REFRESH_MS = 30_000;

/** Each is a key, its word, its decimals and its unit. */
const heatAndCold = site => [['heat_kwh', 'heat', 1, 'kWh'], ...site.cools ? [['cold_kwh', 'cold', 1, 'kWh']] : []];
const flatColumns = site => [['cost', 'share', site.money.decimals, site.currency], ...heatAndCold(site), ['room_c', 'room', 1, '°C']];
const siteColumns = (site, pump) => [
  ...site.grid ? [['bill', 'bill', site.money.decimals, site.currency], ['import_kwh', 'fromGrid', 1, 'kWh'], ['export_kwh', 'toGrid', 1, 'kWh']] : [],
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
  price === null ? say('noShare') : `${say('sharePrice', figure(price, site.money.decimals + 1, site.currency))} ${say('shareMethod')}`;

function showFlats(site, { flats, price_per_kwh: price }) {
  find('#flats-note').textContent = shareNote(site, price);
  const labels = flats.map(flat => site.zones.find(zone => zone.name === flat.zone)?.label[language] ?? flat.zone);
  const sum = key => flats.some(flat => flat[key] !== null) ? flats.reduce((total, flat) => total + flat[key], 0) : null;
  const total = { cost: sum('cost'), heat_kwh: sum('heat_kwh'), cold_kwh: sum('cold_kwh') };
  find('#flats-table').replaceChildren(listed(say('flat'), [...labels, say('total')], [...flats, total], flatColumns(site)));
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
  let [period, chosen, now, today, loaded, drawn] = ['month', '', '', '', 0, ''];
  const query = (path = route) => `${path}?period=${period}&date=${chosen || today}`;

  /** What was shown of another period goes at once, so that it never stands under the wrong name. */
  async function load() {
    const [asked, date] = [query(), chosen || today];
    const [view, status] = [find('#history-view'), find('#history-status')];
    loaded = Date.now();
    find('#periods').querySelectorAll('button').forEach(each => { each.ariaPressed = `${each.value === period}`; });
    put(find('#period-name'), periodName(period, date));
    find('#later').ariaDisabled = `${holds(period, date, today)}`;
    find('#today').ariaDisabled = `${!chosen}`;
    if (document.activeElement !== find('#date')) {
      Object.assign(find('#date'), { value: date, max: today });
    }
    if (asked !== drawn) {
      drawn = '';
      view.classList.add('loading');
      put(status, say('loading'));
    }

    const [history, flats] = await Promise.all([read(asked), site.flats && read(query('flats'))]).catch(() => []);
    if (asked !== query()) {
      return;
    }

    view.classList.remove('loading');
    if (!history) {
      loaded = 0;
      view.classList.toggle('empty', !drawn);
      put(status, drawn ? status.textContent : say('notLoaded'));
      return;
    }

    drawn = asked;
    const isEmpty = history.rows.length === 0;
    view.classList.toggle('empty', isEmpty);
    put(status, isEmpty ? say('noRecords') : `${coverageText(history.coverage)} ${gapsText(history.coverage)}`.trim());
    show(history, flats);
  }

  function show(history, flats) {
    const { total, price_per_kwh: price = null } = history;
    find('#saving').textContent = figure(total.saving, site.money.decimals, site.currency);
    find('#share').textContent = figure(total.cost, site.money.decimals, site.currency);
    find('#share-note').textContent = shareNote(site, price);
    if (flats) {
      showFlats(site, flats);
    }
    if (site.sessions) {
      showSessions(history.sessions, site);
    }
    const known = columns.filter(([key]) => total[key] !== null);
    find('#totals').replaceChildren(...known.filter(([key]) => key !== 'cost').map(([key, word, decimals, unit]) =>
      make('div', {}, make('dt', {}, say(word)), make('dd', {}, figure(total[key], decimals, unit)))));

    const parts = partsOf(period, history.date, history.rows, now);
    const [labels, rows] = [parts.map(part => part.label), parts.map(part => part.row)];
    const across = { type: 'category', data: labels };
    const options = { decimals: 1, title: index => labels[index] };
    const series = (key, word, colour, type) =>
      ({ type, name: say(word), colour, showSymbol: true, barMaxWidth: 24, data: rows.map((row, i) => [i, row[key] ?? null]) });
    draw('energy-chart', across, bars.map(bar => series(...bar, 'bar')), options);
    const beside = site.flat ? ['setpoint_c', 'setpoint'] : ['outdoor_c', 'outdoors'];
    draw('temperature-chart', across, [series('room_c', 'room', '--heat', 'line'), series(...beside, '--grid', 'line')],
      { ...options, up: { scale: Boolean(site.flat) } });

    const saving = period !== 'day' && site.saving ? [['saving', 'saving', site.money.decimals, site.currency]] : [];
    find('#history-table').replaceChildren(listed(say('time'), labels, rows.filter((_, i) => parts[i].hasBegun), [...saving, ...known]));
  }

  const choose = date => { chosen = date < today ? date : ''; };
  const on = (selector, action, event = 'click') => find(selector).addEventListener(event, ({ target }) => {
    if (today) {
      action(target);
      load();
    }
  });
  const move = by => {
    const date = moved(period, chosen || today, by);
    choose(holds(period, date, today) ? today : date);
  };
  on('#periods', button => { period = button.value ?? period; });
  on('#earlier', () => move(-1));
  on('#later', () => move(1));
  on('#today', () => choose(today));
  on('#date', input => input.value >= input.min && choose(input.value), 'change');
  const offer = (selector, path, name) => find(selector).addEventListener('click', async () => {
    const file = await request(`${query(path)}&format=csv`).then(response => response.ok && response.blob()).catch(() => null);
    if (file) {
      make('a', { href: URL.createObjectURL(file), download: `${name}-${period}-${chosen || today}.csv` }).click();
    } else {
      toast(say('notDownloaded'));
    }
  });
  offer('#download', route, 'hems');
  offer('#download-flats', 'flats', 'hems-flats');
  offer('#download-sessions', 'sessions', 'hems-sessions');
  return (state, _wishes, opened) => {
    [now, today] = [state.time, wallClock(state.time).slice(0, 10)];
    if (opened || Date.now() - loaded > REFRESH_MS) {
      load();
    }
  };
}
