// An alarm's technical detail in German. The service writes it in English, as it does in its log.
import { inGerman } from './installer/german.js';

/** The parts of an installation that have no name of the installer's choosing. @type {Record<string, string>} */
const PARTS = {
  heating: 'Heizung',
  'heat meter': 'Wärmezähler',
  'heat pump': 'Wärmepumpe',
  'hot water': 'Warmwasser',
  'grid power': 'Netzleistung',
  'grid operator': 'Netzbetreiber',
  planning: 'Planung',
  clock: 'Uhr',
};

/** By how the English begins. What the drivers say is known to the installer's page. @type {[RegExp, string][]} */
const DETAILS = [
  [/^heat was asked for two hours and none came\./,
    'Zwei Stunden lang wurde Wärme angefordert, und es kam keine. Prüfen Sie die Wärmepumpe auf Störung, EVU-Sperre und '
      + 'Sommerbetrieb, die Freigabe der externen Steuerung und die Raumthermostate.'],
  [/^it heats on order, but left a cold room unheated/,
    'Sie heizt auf Anforderung, ließ aber auf sich gestellt einen kalten Raum ungeheizt. Prüfen Sie Heizkurve und '
      + 'Sommerbetrieb, denn bei einem Ausfall von Hems muss sie allein heizen. Laden Sie dann den Dienst neu.'],
  [/^the room has come down to its floor of (\S+) °C/, 'Der Raum ist auf seine Untergrenze von $1 °C (control.protect_c) gefallen.'],
  [/^the room stays below its band\./,
    'Der Raum bleibt unter seinem Band. Prüfen Sie Fenster, Thermostate, die Leistung der Wärmepumpe bei diesem Wetter, '
      + 'die Zähler und die Werte der Anlagendatei.'],
  [/^the tank has not reached 60 °C in time\./,
    'Der Speicher hat 60 °C nicht rechtzeitig erreicht. Prüfen Sie die Warmwassergrenze der Wärmepumpe.'],

  [/^it stays the same although heat and weather/,
    'Der Wert bleibt gleich, obwohl Heizung und Wetter den Raum verändert haben müssen. Prüfen Sie Fühler und Batterie.'],
  [/^it has leapt up as no room does\./,
    'Der Wert ist sprunghaft gestiegen. Liegt der Fühler in der Sonne oder an einer Wärmequelle? Wurde er absichtlich '
      + 'versetzt oder getauscht, laden Sie den Dienst neu.'],
  [/^it is warmer than heat and weather explain\./,
    'Der Wert ist höher, als Heizung und Wetter erklären. Liegt der Fühler in der Sonne oder am Ofen? Prüfen Sie auch '
      + 'den Wärmezähler und loss_w_k.'],
  [/^it reads warmer than the heating water tells\./,
    'Der Wert ist höher, als das Heizwasser erwarten lässt. Vergleichen Sie mit einem Thermometer und prüfen Sie den '
      + 'Wärmezähler. Stimmt beides, laden Sie den Dienst neu.'],
  [/^it reads more than the heat pump can give/,
    'Er zeigt mehr, als die Wärmepumpe liefern kann und ihr Strom erklärt, und wird nicht verwendet. Prüfen Sie Einheit und Faktor.'],
  [/^it reads negative while the home is heated/,
    'Er zeigt beim Heizen negative Werte und wird nicht verwendet. Tauschen Sie seine Fühler, oder setzen Sie sign: -1.'],
  [/^it runs against the charge\./, 'Die Leistung läuft dem Ladestand entgegen. Laden ist positiv; setzen Sie sign: -1.'],
  [/^it is far too small for the change of charge\./,
    'Die Leistung ist viel zu klein für die Änderung des Ladestands. Prüfen Sie die Einheit und capacity_kwh.'],
  [/^the home has taken more than grid\.max_import_kw/,
    'Das Haus bezieht seit einer Stunde auch ohne die Wärmepumpe mehr als grid.max_import_kw. Sie wird dafür nicht mehr '
      + 'gedrosselt. Prüfen Sie die Grenze und die Einheiten der Zähler.'],
  [/^(.+): its value is implausible\. Check sign and scale$/, '$1: Der Wert ist unplausibel. Prüfen Sie Vorzeichen und Faktor.'],
  [/^(.+): it gives no (\S+)\. Check the device$/, '$1: Das Gerät liefert $2 nicht. Prüfen Sie es.'],
  [/^(.+): none of its parts has a value$/, '$1: Keiner seiner Teile hat einen Wert.'],
  [/^(\S+): (?:Unable to (?:read|write) |Connection reset by peer|Broken pipe)/, '$1: Die Verbindung ist abgerissen.'],
  [/^(.+) keeps being changed\. Is another controller connected\?$/, '$1 wird immer wieder verstellt. Ist ein anderer Regler angeschlossen?'],

  [/^it was given a block, and has not taken the command/, 'Das Gerät wurde gesperrt und hat den Befehl zum Entsperren nicht angenommen.'],
  [/^it keeps drawing power through the grid operator's block\./,
    'Sie bezieht trotz der Sperre des Netzbetreibers Strom. Prüfen Sie Verdrahtung und Einstellung der SG-Ready-Kontakte '
      + 'und ihren Zähler.'],
  [/^it takes more than the grid operator's limit allows/,
    'Das Gerät nimmt mehr auf, als der Netzbetreiber erlaubt, und Hems kann es nicht steuern. Führen Sie das Signal des '
      + 'Netzbetreibers auch dorthin, oder drosseln Sie es.'],
  [/^the heat pump is neither blocked nor limited for now/,
    'Die Wärmepumpe ist vorerst weder gesperrt noch begrenzt, da ein Raum auf control.protect_c gefallen ist.'],
  [/^the limit leaves the heat pump nothing to run on/,
    'Die Grenze lässt der Wärmepumpe keine Leistung und hat sie so lange angehalten, wie eine Sperre dauern darf. Sie läuft '
      + 'vorerst, da das Haus Wärme braucht.'],

  [/^the car takes no power although it is below its target\./,
    'Das Auto lädt nicht, obwohl es unter seinem Ziel liegt. Prüfen Sie sein Ladelimit, seinen Zeitplan und die Wallbox.'],
  [/^the car takes more than it is offered\./,
    'Das Auto lädt stärker als angeboten. Prüfen Sie min_kw und max_kw, und ob etwas anderes die Wallbox steuert.'],
  [/^the time and the limits leave too little power/, 'Zeit und Grenzen lassen zu wenig Leistung für das Ziel.'],

  [/^no weather for the present/, 'Für die Gegenwart fehlt das Wetter.'],
  [/^no prices for the present/, 'Für die Gegenwart fehlen die Preise.'],
  [/^an internal error; see the log/, 'Ein interner Fehler. Näheres steht im Protokoll.'],
  [/^the time is not synchronised yet\./, 'Die Uhrzeit ist noch nicht abgeglichen. Prüfen Sie das Netzwerk und timedatectl.'],
  [/^the time has jumped by (\S+) minutes/, 'Die Uhrzeit ist um $1 Minuten gesprungen.'],
  [/^wishes are stored for this zone, but the site file has none/,
    'Für diesen Bereich sind Einstellungen gespeichert, doch die Anlagendatei kennt ihn nicht. Stellen Sie sie neu ein, oder '
      + 'geben Sie dem Bereich seinen alten Namen.'],
  [/, which only a wrong clock allows, and has been ended$/, 'Die Einstellung war nur bei falsch gehender Uhr möglich und wurde beendet.'],
];

/** @param {string} text */
const withComma = text => /^-?\d+\.\d+$/.test(text) ? text.replace('.', ',') : text;

/** @param {{ part: string, detail: string }} alarm @returns {string | null} null where the German is not known */
export function germanDetail({ part, detail }) {
  const [pattern, german] = DETAILS.find(([english]) => english.test(detail)) ?? [];
  const blanks = pattern?.exec(detail) ?? [];
  const text = german?.replace(/\$(\d)/g, (_, number) => withComma(blanks[number])) ?? inGerman(detail);
  return text && `${Object.hasOwn(PARTS, part) ? PARTS[part] : part}: ${text}`;
}
