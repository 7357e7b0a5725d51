// For what is large or slow to read, and changes seldom.
import { read } from './api.js';

/**
 * Reads a route in the background when a key has changed, or the last answer is too old.
 * @param {string} path @param {number} longestMs @param {(answer: any) => void} show gets null if there is none
 * @returns {(key: string) => Promise<void>}
 */
export function seldom(path, longestMs, show) {
  let last = { key: '', at: -Infinity };
  let isReading = false;
  return async key => {
    if (isReading || (key === last.key && performance.now() - last.at < longestMs)) {
      return;
    }

    isReading = true;

    // Without a connection the old figures stay, and are dimmed with all the others.
    const answer = await read(path).catch(() => undefined);
    isReading = false;
    if (answer) {
      last = { key, at: performance.now() };
    }
    if (answer !== undefined) {
      show(answer);
    }
  };
}
