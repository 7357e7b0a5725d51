import { read, request } from './api.js';
import { draw } from './chart.js';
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

export function historyView(site) {
  const columns = [
    ['bill', 'bill', 2, site.currency],
    ['import_kwh', 'fromGrid', 1, 'kWh'],
    ['export_kwh', 'toGrid', 1, 'kWh'],
    ['pv_kwh', 'sun', 1, 'kWh'],
    ['heat_pump_kwh', 'heatPump', 1, 'kWh'],
    ['household_kwh', 'household', 1, 'kWh'],
    ['room_c', 'room', 1, '°C'],
  ];
  let [period, chosen, today, loaded] = ['month', '', '', 0];
  const query = () => `history?period=${period}&date=${chosen || today}`;

  async function load() {
    const asked = query();
    const { total, rows } = await read(asked);
    if (asked !== query()) {
      return;
    }

    loaded = Date.now();
    find('#periods').querySelectorAll('button').forEach(each => { each.ariaPressed = `${each.value === period}`; });
    find('#period-name').textContent = when(total.time, periods[period].name);
    find('#saving').textContent = figure(total.saving, 2, site.currency);
    const known = columns.filter(([key]) => total[key] !== null);
    find('#totals').replaceChildren(...known.map(([key, word, decimals, unit]) =>
      make('div', {}, make('dt', {}, say(word)), make('dd', {}, figure(total[key], decimals, unit)))));

    const labels = rows.map(row => when(row.time, periods[period].part));
    const across = { type: 'category', data: labels };
    const options = { decimals: 1, title: index => labels[index] };
    const series = (key, word, colour, type) =>
      ({ type, name: say(word), colour, showSymbol: true, barMaxWidth: 24, data: rows.map((row, i) => [i, row[key]]) });
    draw('energy-chart', across, [
      series('import_kwh', 'fromGrid', '--grid', 'bar'),
      ...site.pv ? [series('pv_kwh', 'sun', '--sun', 'bar')] : [],
      series('heat_pump_kwh', 'heatPump', '--heat', 'bar'),
    ], options);
    draw('temperature-chart', across,
      [series('room_c', 'room', '--heat', 'line'), series('outdoor_c', 'outdoors', '--grid', 'line')], options);

    const listed = period === 'day' ? known : [['saving', 'saving', 2, site.currency], ...known];
    find('#history-table').replaceChildren(table(
      [say('time'), ...listed.map(([, word, , unit]) => `${say(word)} ${unit}`)],
      rows.map((row, i) => [labels[i], ...listed.map(([key, , decimals]) => figure(row[key], decimals))])));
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
  find('#download').addEventListener('click', async () => {
    const href = URL.createObjectURL(await (await request(`${query()}&format=csv`)).blob());
    make('a', { href, download: `hems-${period}-${chosen || today}.csv` }).click();
  });
  return (state, _wishes, opened) => {
    today = wallClock(state.time).slice(0, 10);
    return (opened || Date.now() - loaded > REFRESH_MS) && load();
  };
}
