// The questions of one step, as the service describes them.
import { find, make } from '../show.js';
import { language } from '../words.js';
import { inOwnLanguage, say } from './words.js';

/**
 * @typedef {import('./words.js').Words} Words
 * @typedef {{ value: string, label: Words, note: string | null }} Choice
 * @typedef {{ name: string, step: string, kind: string, heading: Words | null, text: Words, choices: Choice[],
 *   value: string | null, usual: string | null, problem: Words | null }} Question
 */

/** @param {Question} question @param {string} text */
const shown = (question, text) => (question.kind === 'number' && language === 'de' ? text.replace('.', ',') : text);

/** @param {Question} question @param {string | undefined} typed */
function control(question, typed) {
  const { kind, choices, value } = question;
  if (kind === 'choice') {
    const options = choices.map(choice => make('option', { value: choice.value }, inOwnLanguage(choice.label)));
    const isListed = value === null || choices.some(choice => choice.value === value);
    return make('select', {}, ...options, isListed ? '' : make('option', { value }, value));
  }
  const text = { autocapitalize: 'off', autocomplete: 'off', spellcheck: false };
  if (kind === 'secret') {
    return make('input', { ...text, type: 'password', autocomplete: 'new-password', value: typed ?? '' });
  }

  // A phone's keys for decimals have no minus.
  const inputMode = kind === 'number' && !question.name.endsWith('itude') ? 'decimal' : 'text';
  const filled = { ...text, inputMode, value: typed ?? shown(question, value ?? '') };
  return kind === 'table' ? make('textarea', { ...filled, rows: 4 }) : make('input', filled);
}

/** @param {Question} question @param {string | undefined} typed */
function field(question, typed) {
  const { name, heading } = question;
  const input = Object.assign(control(question, typed), { id: `q-${name}`, name });
  input.setAttribute('aria-describedby', `problem-${name}`);
  return make('div', { className: 'field', id: `field-${name}` },
    heading ? make('h3', {}, inOwnLanguage(heading)) : '',
    make('label', { htmlFor: input.id }, inOwnLanguage(question.text)),
    input,
    make('p', { className: 'note', lang: 'en' }),
    make('p', { className: 'problem', id: `problem-${name}` }));
}

/** @param {HTMLElement} element @param {Question} question @param {string | undefined} typed @param {boolean} isJudged */
function update(element, question, typed, isJudged) {
  const { kind, value, usual, choices } = question;
  const input = find('[name]', element);
  const problem = isJudged || typed ? question.problem : null;
  if (kind === 'choice') {
    input.value = typed ?? value ?? usual;
    find('.note', element).textContent = choices.find(choice => choice.value === input.value)?.note ?? '';
  } else if (kind === 'secret' && value && value !== 'none') {
    input.placeholder = say('stored');
  } else {
    input.placeholder = usual === 'none' ? say('none') : shown(question, usual ?? '');
  }
  input.ariaInvalid = problem ? 'true' : null;
  find('.problem', element).textContent = problem ? inOwnLanguage(problem) : '';
}

/**
 * Adds and removes fields around those that stay, so that the focus and what is being typed are kept.
 * @param {HTMLElement} list @param {Question[]} questions @param {Record<string, string>} typed
 * @param {boolean} isJudged whether a missing answer is pointed out
 */
export function showFields(list, questions, typed, isJudged) {
  const wanted = new Set(questions.map(question => `field-${question.name}`));
  [...list.children].filter(child => !wanted.has(child.id)).forEach(child => child.remove());
  questions.forEach((question, index) => {
    if (list.children[index]?.id !== `field-${question.name}`) {
      list.insertBefore(field(question, typed[question.name]), list.children[index] ?? null);
    }
    update(/** @type {HTMLElement} */ (list.children[index]), question, typed[question.name], isJudged);
  });
}
