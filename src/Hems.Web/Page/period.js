// The days, months and years of the history, and how much of one has been measured.
import { wallClock, when } from './show.js';
import { say } from './words.js';

/**
 * @typedef {'day' | 'month' | 'year'} Period
 * @typedef {{ unit: string, measured: number, elapsed: number, saving_days: number,
 *   gaps: { start: string, end: string }[] }} Coverage
 */

const HOUR_MS = 3_600_000;
const MOST_GAPS = 2;

/** How many characters of a date name the period. */
const LENGTHS = { day: 10, month: 7, year: 4 };

/** @type {Record<Period, Intl.DateTimeFormatOptions>} */
const NAMES = { day: { dateStyle: 'medium' }, month: { month: 'long', year: 'numeric' }, year: { year: 'numeric' } };

/** @param {number} time */
const dateOf = time => new Date(time).toISOString().slice(0, 10);

/** @param {Period} period @param {string} date @param {string} other */
export const holds = (period, date, other) => date.slice(0, LENGTHS[period]) === other.slice(0, LENGTHS[period]);

/** @param {Period} period @param {string} date */
export const periodName = (period, date) => when(date, { ...NAMES[period], timeZone: 'UTC' });

/** It keeps the day of the month, where the month has it. @param {Period} period @param {string} date @param {number} by */
export function moved(period, date, by) {
  const [year, month, day] = date.split('-').map(Number);
  if (period === 'day') {
    return dateOf(Date.UTC(year, month - 1, day + by));
  }

  const index = month - 1 + (period === 'year' ? 12 * by : by);
  return dateOf(Math.min(Date.UTC(year, index, day), Date.UTC(year, index + 1, 0)));
}

/** The starts of the 23 to 25 hours of a day in the home. @param {string} date */
function hoursOf(date) {
  const quarters = Array.from({ length: 4 * 52 }, (_, i) => Date.parse(date) + (i / 4 - 14) * HOUR_MS);
  return quarters.filter(time => wallClock(time).startsWith(date) && wallClock(time).endsWith(':00'));
}

/**
 * Every hour, day or month of the period, so that one without records leaves a gap.
 * @param {Period} period @param {string} first its date @param {{ time: string }[]} rows @param {string} now
 * @returns {{ label: string, row: Record<string, any>, hasBegun: boolean }[]}
 */
export function partsOf(period, first, rows, now) {
  if (period === 'day') {
    return hoursOf(first).map(start => ({
      label: when(start, { timeStyle: 'short' }),
      row: rows.find(row => Date.parse(row.time) >= start && Date.parse(row.time) < start + HOUR_MS) ?? {},
      hasBegun: start < Date.parse(now),
    }));
  }

  const part = period === 'month' ? 'day' : 'month';
  const dates = Array.from({ length: 31 }, (_, i) => moved(part, first, i)).filter(date => holds(period, date, first));
  const recorded = rows.map(row => wallClock(row.time));
  return dates.map(date => ({
    label: when(date, { day: part === 'day' ? 'numeric' : undefined, month: 'short', timeZone: 'UTC' }),
    row: rows.find((_, i) => holds(part, date, recorded[i])) ?? {},
    hasBegun: date <= wallClock(now),
  }));
}

/** Empty if all has been measured, and counts for a saving that is shown. @param {Coverage} coverage */
export const coverageText = ({ unit, measured, elapsed, saving_days: counted }) => [
  measured < elapsed ? say(`${measured ? 'measured' : 'partly'}-${unit}`, measured, elapsed) : '',
  unit === 'day' && counted > 0 && counted < measured ? say('savingDays', counted, elapsed) : '',
].filter(Boolean).join(' ');

/** @param {Coverage} coverage */
export function gapsText({ gaps }) {
  const moment = (/** @type {string} */ time) => when(time, { day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' });
  const told = gaps.slice(0, MOST_GAPS).map(gap => say('gap', moment(gap.start), moment(gap.end)));
  return [...told, ...gaps.length > MOST_GAPS ? [say('moreGaps')] : []].join(' ');
}
