// What a car or an appliance is doing and will do. Only a meter's reading is told as a fact.
import { figure, when } from './show.js';
import { say } from './words.js';

/**
 * @typedef {{ haste: string, need_kwh: number, by: string | null, starts_at: string | null, ready_at: string | null,
 *   late: boolean }} Outlook
 * @typedef {{ soc?: number, energy_kwh?: number, by: string, days?: string[] }} Target
 * @typedef {object} Load
 * @property {string} time of the cycle
 * @property {boolean} watching Hems gives no orders
 * @property {number | null} kw as measured
 * @property {number} offered in kW
 * @property {boolean | null} connected
 * @property {number | null} soc
 * @property {boolean} full
 * @property {{ start: string, end: string | null, energy_kwh: number } | null} session
 * @property {Outlook | null} outlook
 * @property {{ arrival: string | null, departure: string } | null} habit
 */

/** Below this, a car only feeds its own electronics. */
const CAR_IDLE_KW = 0.3;
const APPLIANCE_IDLE_KW = 0.005;
const NEARLY_FULL = 0.95;

/** Further ahead, a weekday alone would be ambiguous. */
const WEEK_MS = 6 * 86_400_000;

/** @param {string} time @param {string} now */
export function moment(time, now) {
  const isNear = Math.abs(Date.parse(time) - Date.parse(now)) < WEEK_MS;
  return isNear ? when(time) : when(time, { day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' });
}

/** @param {any} state the whole site's @param {{ name: string, power: string }} asset @returns {Load} */
export function loadOf(state, { name, power }) {
  const watching = state.mode === 'observe';
  return {
    ...state.loads[name],
    time: state.time,
    watching,
    kw: state.readings[power],
    offered: watching ? 0 : state.command.assets[name].power_kw ?? 0,
    connected: state.readings[`${name}.connected`] ?? null,
  };
}

/** Empty unless the deadline cannot be met. @param {Load} load */
export function lateness({ outlook, time }) {
  return outlook?.late && outlook.by && outlook.ready_at
    ? say('late', moment(outlook.by, time), moment(outlook.ready_at, time))
    : '';
}

/** @param {Load} load @returns {string[]} */
function times({ outlook, offered, time }) {
  if (!outlook || outlook.late) {
    return [];
  }

  const starts = outlook.starts_at && !offered && outlook.starts_at > time;
  return [
    starts ? say('startsAt', moment(outlook.starts_at ?? time, time)) : '',
    outlook.ready_at ? say('readyAt', moment(outlook.ready_at, time)) : '',
    !outlook.ready_at && outlook.by ? say('dueAt', moment(outlook.by, time)) : '',
  ];
}

/** @param {Load} load */
const isDue = ({ outlook, watching }) => !watching && outlook?.haste === 'at-once';

/** @param {Load} load */
function charging(load) {
  const { kw, offered, full, soc } = load;
  if (kw === null) {
    return offered ? say('offeredUnmetered', figure(offered, 1, 'kW')) : say('unmetered');
  }
  if (kw >= CAR_IDLE_KW) {
    return say('charging');
  }
  if (full) {
    return say(soc !== null && soc < NEARLY_FULL ? 'takesNoMore' : 'seemsFull');
  }
  return offered ? say('offeredIdle', figure(offered, 1, 'kW')) : say(isDue(load) ? 'heldBack' : 'notCharging');
}

/** @param {Load} load @param {string} mode @param {Target | 'off'} target @returns {string[]} */
function aim(load, mode, target) {
  const { outlook, habit, soc, time } = load;
  if (load.watching || load.full || mode === 'off') {
    return [];
  }
  if (mode === 'solar') {
    return [say('solarOnly')];
  }
  if (!outlook) {
    return [mode === 'plan' && target !== 'off' ? say('targetReached') : ''];
  }

  // Without the charge, only an energy target says how much there is to take.
  const isKnown = soc !== null || (outlook.by !== null && target !== 'off' && target.energy_kwh !== undefined);
  const byHabit = habit ? say('byHabit', moment(habit.departure, time)) : say('noHabit');
  return [mode === 'plan' && !outlook.by ? byHabit : '', ...times(load), isKnown ? '' : say('chargeUnknown')];
}

/** @param {Load} load @param {string} mode @param {Target | 'off'} target */
export function carStatus(load, mode, target) {
  const { session, habit, connected, time } = load;
  if (!session) {
    const back = habit?.arrival ? say('usuallyBack', moment(habit.arrival, time)) : '';
    return connected === null ? say('chargerSilent') : back;
  }

  if (connected === null && load.kw === null) {
    return say('chargerLost');
  }

  const taken = load.kw !== null && session.energy_kwh >= 0.05
    ? say('takenSince', figure(session.energy_kwh, 1, 'kWh'), moment(session.start, time))
    : '';
  return [charging(load), taken, ...aim(load, mode, target)].filter(Boolean).join(' ');
}

/** @param {Load} load */
function running(load) {
  const { kw, offered, session, outlook, time } = load;
  if (kw !== null && kw >= APPLIANCE_IDLE_KW) {
    return say('running');
  }
  if (offered) {
    return say(kw === null ? 'orderedUnmetered' : 'orderedIdle');
  }
  if (outlook) {
    return say(isDue(load) ? 'heldBack' : 'waiting');
  }
  return session?.end ? say('lastRun', moment(session.end, time)) : say('noRun');
}

/** @param {Load} load */
export const applianceStatus = load => [running(load), ...times(load)].filter(Boolean).join(' ');
