import { change, read } from './api.js';
import { figure, find, table, when } from './show.js';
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

/** The site file's figures beside the learnt ones. */
export function modelCard() {
  let shown = '';
  find('#forget').addEventListener('click', () => confirm(say('forgetAsk')) && change('model/reset', 'reset'));
  return async () => {
    const model = await read('model');
    if (!model || JSON.stringify(model) === shown) {
      return;
    }
    shown = JSON.stringify(model);
    find('#model').hidden = !model.learning;
    find('#forget').hidden = !model.zone_since && !model.cop_since;
    find('#model-summary').textContent = model.zone_since
      ? say('learnt', when(model.zone_since, { day: 'numeric', month: 'long' }), figure(model.error_24h_k, 2, 'K'))
      : say('notLearnt');
    const row = ([key, word, decimals, unit]) => [`${say(word)}${unit && `, ${unit}`}`, figure(model.configured[key], decimals),
      figure((OF_HEAT_PUMP.includes(key) ? model.cop_since : model.zone_since) && model.in_force[key], decimals)];
    find('#model-table').replaceChildren(table([say('quantity'), say('configured'), say('learntColumn')], FIGURES.map(row)));
  };
}
