// The stays of cars and the runs of appliances in the history.
import { figure, find, table, when } from './show.js';
import { language, say } from './words.js';

/**
 * @typedef {{ load: string, start: string, end: string | null, energy_kwh: number, cost: number | null,
 *   measured: boolean }} Session
 */

/** The energy and the cost of some sessions together. @param {Session[]} sessions @param {number} decimals */
function sums(sessions, decimals) {
  const kwh = sessions.reduce((sum, each) => sum + each.energy_kwh, 0);
  const cost = sessions.reduce((sum, each) => sum + (each.cost ?? NaN), 0);
  return [`${sessions.every(each => each.measured) ? '' : '~'}${figure(kwh, 1)}`, figure(cost, decimals)];
}

/** Each load's total, and then its sessions, the newest first. @param {Session[]} sessions @param {any} site */
export function showSessions(sessions, { currency, money, loads }) {
  /** @param {Session} session */
  const row = session => {
    const start = when(session.start, { day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' });
    const hours = session.end && (Date.parse(session.end) - Date.parse(session.start)) / 3_600_000;
    return [start, typeof hours === 'number' ? figure(hours, 1) : say('lasts'), ...sums([session], money.decimals)];
  };
  const tables = [...new Set(sessions.map(each => each.load))].sort().map(load => {
    const own = sessions.filter(each => each.load === load).reverse();
    const label = loads.find((/** @type {any} */ each) => each.name === load)?.label[language] ?? load;
    return table([label, 'h', 'kWh', currency], [[say('total'), '', ...sums(own, money.decimals)], ...own.map(row)]);
  });
  find('#sessions-table').replaceChildren(...tables.length > 0 ? tables : [say('noSessions')]);
}
