// Figures that are no longer renewed are dimmed and dated, whatever the cause.
import { find, longMoment, put } from './show.js';
import { say } from './words.js';

/** Three refreshes. A request that hangs takes longer to fail. */
const OLD_AFTER_MS = 6000;

let measuredAt = '';
let watchdog = setTimeout(() => markOld('offline'), OLD_AFTER_MS);

/** @param {string} why a word */
export function markOld(why) {
  clearTimeout(watchdog);
  document.body.classList.toggle('old', Boolean(measuredAt));
  const text = measuredAt ? `${say(why)} ${say('figuresFrom', longMoment(measuredAt))}` : say(why);
  put(find('#offline'), measuredAt || why !== 'signedOut' ? text : '');
}

/** @param {string} time of the readings @param {boolean} isRunning whether the service still takes new ones */
export function markRead(time, isRunning) {
  measuredAt = time;
  if (!isRunning) {
    markOld('stopped');
    return;
  }

  clearTimeout(watchdog);
  watchdog = setTimeout(() => markOld('offline'), OLD_AFTER_MS);
  document.body.classList.remove('old');
  put(find('#offline'), '');
}
