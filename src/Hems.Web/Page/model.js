import { read } from './api.js';
import { figure, find, make, table, when } from './show.js';
import { change } from './wishes.js';
import { say } from './words.js';

/** The key, its word, its decimals and its unit. */
const FIGURES = [
  ['loss_w_k', 'loss', 0, 'W/K'],
  ['room_capacity_kwh_k', 'roomMass', 1, 'kWh/K'],
  ['slab_capacity_kwh_k', 'slabMass', 1, 'kWh/K'],
  ['slab_to_room_w_k', 'coupling', 0, 'W/K'],
  ['solar_factor', 'solarFactor', 2, ''],
  ['internal_gain_w', 'internalGain', 0, 'W'],
  ['cop', 'cop', 2, ''],
  ['running_kw', 'runningDraw', 2, 'kW'],
  ['capacity_kw', 'capacity', 1, 'kW'],
];
const OF_HEAT_PUMP = ['cop', 'running_kw', 'capacity_kw'];
const VERDICTS = { 'well-set': 'curveWellSet', 'too-high': 'curveTooHigh', 'too-low': 'curveTooLow' };

/** What is known of a heat pump that keeps its own curve, and how to change that. */
function curveSentences(curve, currency) {
  if (curve.verdict === 'watching') {
    return [say('curveWatching', figure(Math.floor(curve.watched_hours), 0))];
  }
  const outdoors = figure(curve.outdoor_c, 0, '°C');
  const learnt = say('curveLearnt', figure(curve.flow_c, 1, '°C'), outdoors, figure(curve.slope, 2, 'K'));
  const tank = curve.tank_stop_c === null ? ''
    : say('curveTank', figure(curve.tank_start_c, 0, '°C'), figure(curve.tank_stop_c, 0, '°C'));
  const held = say('curveHolds', figure(curve.held_c, 1, '°C'), figure(curve.wanted_c, 1, '°C'));
  const changes = [curve.flow_change_k, curve.room_change_k].map(kelvin => figure(Math.abs(kelvin), 1, 'K'));
  const sentences = [`${learnt} ${tank}`, `${held} ${say(VERDICTS[curve.verdict], ...changes)}`];
  if (curve.saving_kwh !== null) {
    const money = curve.saving === null ? '' : ` (${figure(curve.saving, 0, currency)})`;
    sentences.push(say('curveSaving', figure(curve.saving_kwh, 0, 'kWh'), money, curve.saving_days, outdoors));
  }
  return sentences;
}

/** The site file's figures beside the learnt ones. */
export function modelCard(site) {
  let shown = '';
  find('#forget').addEventListener('click', () => confirm(say('forgetAsk')) && change('model/reset', 'reset'));
  return async () => {
    const model = await read('model');
    if (!model || JSON.stringify(model) === shown) {
      return;
    }
    shown = JSON.stringify(model);
    find('#model').hidden = !model.learning;
    find('#forget').hidden = !model.zone_since && !model.cop_since && !model.own_curve?.watched_hours;
    const sentences = model.own_curve ? curveSentences(model.own_curve, site.currency) : [];
    find('#own-curve').replaceChildren(...sentences.map(sentence => make('p', {}, sentence)));
    find('#model-summary').textContent = model.zone_since
      ? say('learnt', when(model.zone_since, { day: 'numeric', month: 'long' }), figure(model.error_24h_k, 2, 'K'))
      : say('notLearnt');
    const row = ([key, word, decimals, unit]) => [`${say(word)}${unit && `, ${unit}`}`, figure(model.configured[key], decimals),
      figure((OF_HEAT_PUMP.includes(key) ? model.cop_since : model.zone_since) && model.in_force[key], decimals)];
    find('#model-table').replaceChildren(table([say('quantity'), say('configured'), say('learntColumn')], FIGURES.map(row)));
  };
}
