// Any of the last 60 days: why it was cold or dear, and what was planned, measured and sent.
import { readinessParts } from '../readiness.js';
import { make, useTimeZone, wallClock } from '../show.js';
import { Refused, ask, download } from './api.js';
import { clock, drawDay } from './day-charts.js';
import { action, card, detail, failure, note, outlet } from './parts.js';
import { inOwnLanguage, say } from './words.js';

/** @typedef {import('./words.js').Words} Words */
/** @typedef {{ message: Words, evidence: Words, advice: Words }} Further */
/**
 * @typedef {{ from: string, to: string, summary: Words, message: Words, evidence: Words[], advice: Words,
 *   further: Further[] }} Finding
 */
/** @typedef {{ time: string, mode: string, reason: string, action: string }} Decision */
/** @typedef {{ kind: string, part: string, detail: string, since: string, until: string }} Alarm */
/**
 * @typedef {import('./day-charts.js').Day
 *   & { time_zone: string, findings: Finding[], notes: Words[], decisions: Decision[], alarms: Alarm[] }} Report
 */

/** @param {string} from @param {string} to */
const between = (from, to) => [from, to].map(time => wallClock(time).replace('T', ' ')).join(' – ');

/** @param {string} word @param {HTMLElement} input */
const field = (word, input) => make('div', { className: 'field' }, make('label', { htmlFor: input.id }, say(word)), input);

/** @param {string} id @param {string[]} choices */
const pickerOf = (id, choices) =>
  /** @type {HTMLSelectElement} */ (make('select', { id }, ...choices.map(choice => make('option', {}, choice))));

/** @param {Words} message @param {Words[]} evidence @param {Words} advice */
const causeParts = (message, evidence, advice) => [
  make('p', {}, make('b', {}, `${say('likelyCause')}: ${inOwnLanguage(message)}`)),
  make('ul', {}, ...evidence.map(each => make('li', {}, inOwnLanguage(each)))),
  make('p', {}, inOwnLanguage(advice)),
];

/** @param {Finding} finding */
const findingPart = ({ from, to, summary, message, evidence, advice, further }) => make('div', { className: 'part failed' },
  note(between(from, to)),
  make('p', {}, inOwnLanguage(summary)),
  ...causeParts(message, evidence, advice),
  ...further.flatMap(each => causeParts(each.message, [each.evidence], each.advice)));

/** @param {Report} report */
function logCard({ alarms, decisions }) {
  const gists = decisions.map(each => `${each.mode} ${each.reason}: ${each.action}`);
  const changes = decisions.flatMap((each, i) => (gists[i] === gists[i - 1] ? [] : [`${clock(each.time)} ${gists[i]}`]));
  const raised = alarms.map(each => `${between(each.since, each.until)} ${each.part}: ${each.detail}`);
  /** @param {string} word @param {string[]} lines */
  const folded = (word, lines) => make('details', {}, make('summary', {}, say(word, lines.length)), ...lines.map(detail));
  return make('section', { className: 'card stack' }, folded('alarmsOfDay', raised), folded('decisions', changes));
}

/** @param {HTMLElement} root @param {Report} report */
async function showCharts(root, report) {
  const plan = pickerOf('plan', report.plans.map(each => clock(each.time)));
  const zone = pickerOf('zone', report.zones);
  const charts = make('div', { id: 'charts', className: 'stack' });
  const redraw = () => drawDay(charts, report, report.zones[zone.selectedIndex], report.plans[plan.selectedIndex]);
  [plan, zone].forEach(picker => picker.addEventListener('change', redraw));
  root.replaceChildren(
    report.plans.length ? field('planOf', plan) : '',
    report.zones.length > 1 ? field('zoneShown', zone) : '',
    charts,
    logCard(report));
  await redraw();
}

/** @param {HTMLElement} root */
export async function diagnosisView(root) {
  const [findings, saved] = [outlet('findings'), outlet('saved')];
  const drawn = make('div', { className: 'stack' });
  const date = /** @type {HTMLInputElement} */ (make('input', { id: 'date', type: 'date', required: true }));
  const archive = action('archive', saved, () =>
    download(`diagnosis/archive?date=${date.value}`, `hems-diagnosis-${date.value}.zip`));

  async function load() {
    const asked = date.value;
    /** @type {Report} */
    const report = await ask(asked ? `diagnosis?date=${asked}` : 'diagnosis');
    if (asked !== date.value) {
      return;
    }
    useTimeZone(report.time_zone);
    date.value ||= wallClock(report.from).slice(0, 10);
    const nothing = make('p', {}, say(report.steps.length ? 'nothingFound' : 'nothingRecorded'));
    const parts = [...report.findings.map(findingPart), ...report.notes.map(each => make('p', {}, inOwnLanguage(each)))];
    findings.replaceChildren(...parts.length ? parts : [nothing]);
    await (report.steps.length ? showCharts(drawn, report) : drawn.replaceChildren());
  }

  const readiness = await ask('readiness').catch(error => { if (!(error instanceof Refused)) { throw error; } });
  if (!readiness) {
    root.append(card(say('diagnosis'), make('p', {}, say('needsService'))));
    return;
  }
  date.addEventListener('change', () => date.value && load().catch(error => findings.replaceChildren(failure(error))));
  root.append(
    readiness.observing ? make('section', { className: 'card stack' }, ...readinessParts(readiness)) : '',
    card(say('diagnosis'), field('dayShown', date), findings),
    drawn,
    make('section', { className: 'card stack' }, make('div', {}, archive), note(say('archiveHelp')), saved));
  await load();
}
