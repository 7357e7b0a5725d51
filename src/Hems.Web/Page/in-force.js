// Wishes for the whole home that hold just now, each with its end and the way to end it sooner.
import { find, put, when } from './show.js';
import { obstacleText, overruledText } from './wish-state.js';
import { change } from './wishes.js';
import { say } from './words.js';

/** @typedef {import('./wish-state.js').Wishes} Wishes */

/** @param {any} site @returns {(wishes: Wishes) => void} */
export function notices(site) {
  /** @type {Record<string, (until: string) => string>} */
  const texts = {
    pause: until => obstacleText({ code: 'pause', until }),
    away: until => site.flats ? obstacleText({ code: 'building-away', until }) : '',
  };
  const list = find('#in-force');
  for (const button of list.querySelectorAll('button')) {
    button.addEventListener('click', async () => {
      const { wish, revision } = button.parentElement.dataset;
      if (await change(wish, 'off', revision)) {
        find('#explanation').focus();
      }
    });
  }
  return wishes => {
    for (const notice of list.children) {
      const status = wishes.states[notice.dataset.wish];
      const text = status.until ? texts[notice.dataset.wish](status.until) : '';
      notice.dataset.revision = status.revision;
      notice.hidden = !text;
      put(find('p', notice), text && `${text} ${overruledText(status)}`.trim());
    }
    list.hidden = !find('.notice:not([hidden])', list);
  };
}

/** The button "Heat now", with what it does or why it would do nothing. @returns {(wishes: Wishes) => void} */
export function boostButton() {
  const [button, path] = [find('#boost'), 'hot-water/boost'];
  button.addEventListener('click', () => change(path, button.value));
  return wishes => {
    const { until, overruled_by: obstacle } = wishes.states[path];
    button.value = until ? 'off' : 'on';
    put(button, say(until ? 'stopRun' : 'boost'));
    put(find('#boost-note'), [
      until ? say('boostUntil', when(until, { timeStyle: 'short' })) : '',
      obstacle ? say('state-overruled', obstacleText(obstacle)) : '',
    ].join(' ').trim());
  };
}
