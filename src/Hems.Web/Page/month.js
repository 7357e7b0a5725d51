// This month's cost and saving.
import { coverageText } from './period.js';
import { figure, find, make, put } from './show.js';
import { say } from './words.js';

/** Heat that is bought ahead can outweigh the saving of fewer days. */
const TELLING_DAYS = 3;

/** @param {any} history */
const caution = ({ total, coverage }) => total.saving < 0 && coverage.saving_days < TELLING_DAYS ? say('fewDays') : '';

/** @param {any} site @param {any} history of the month, or null */
export function showMonth(site, history) {
  const figures = [
    ...site.flat ? [['cost', 'shareTitle']] : site.grid ? [['bill', 'bill']] : [],
    ...site.saving ? [['saving', 'estimatedSaving']] : [],
  ];
  find('#month').hidden = figures.length === 0;
  find('#month dl').replaceChildren(...figures.map(([key, word]) => make('div', {},
    make('dt', {}, say(word)), make('dd', { className: key }, figure(history?.total[key], site.money.decimals, site.currency)))));
  const note = !history ? say('notLoaded')
    : history.rows.length === 0 ? say('noRecords')
      : [coverageText(history.coverage), say('energyOnly'), caution(history)].filter(Boolean).join(' ');
  put(find('#month .note'), note);
}
