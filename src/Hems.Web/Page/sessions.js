// The stays of cars and the runs of appliances in the history.
import { figure, find, table, when } from './show.js';
import { say } from './words.js';

/**
 * @typedef {{ load: string, start: string, end: string | null, energy_kwh: number, cost: number | null,
 *   measured: boolean }} Session
 */

/** The energy and the cost of some sessions together. @param {Session[]} sessions */
function sums(sessions) {
  const kwh = sessions.reduce((sum, each) => sum + each.energy_kwh, 0);
  const cost = sessions.reduce((sum, each) => sum + (each.cost ?? NaN), 0);
  return [`${sessions.every(each => each.measured) ? '' : '~'}${figure(kwh, 1)}`, figure(cost, 2)];
}

/** Each load's total, and then its sessions, the newest first. @param {Session[]} sessions @param {string} currency */
export function showSessions(sessions, currency) {
  /** @param {Session} session */
  const row = session => {
    const start = when(session.start, { day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' });
    const hours = session.end && (Date.parse(session.end) - Date.parse(session.start)) / 3_600_000;
    return [start, typeof hours === 'number' ? figure(hours, 1) : say('lasts'), ...sums([session])];
  };
  const tables = [...new Set(sessions.map(each => each.load))].sort().map(load => {
    const own = sessions.filter(each => each.load === load).reverse();
    return table([load, 'h', 'kWh', currency], [[say('total'), '', ...sums(own)], ...own.map(row)]);
  });
  find('#sessions-table').replaceChildren(...tables.length > 0 ? tables : [say('noSessions')]);
}
