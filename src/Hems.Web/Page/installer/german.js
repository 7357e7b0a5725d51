// German for what the site file's checks and the drivers say in English, as far as the page's own fields can cause it.
// Their advice names keys of the file. The German one names the page's fields, where it has them.

/**
 * In the English, {} stands for a name, {#} for a figure, {…} for another of these messages, and {?} for a text that
 * may be one. The German takes them by their number. The first that fits counts.
 * @type {[string, string][]}
 */
const messages = [
  // The page's routes
  ['the devices are being read or exercised, or the service is reloading. Wait for that',
    'Die Geräte werden gerade gelesen oder erprobt, oder der Dienst lädt neu. Bitte warten Sie das ab.'],
  ['the site file has changed since it was shown. Look at it again', 'Die Anlagendatei hat sich inzwischen geändert. Sehen Sie sie erneut an.'],
  ['the devices took over {#} s to answer', 'Die Geräte haben nicht innerhalb von {1} s geantwortet.'],
  ['there is no change to undo', 'Es gibt keine Änderung zum Zurücknehmen.'],
  ['too many wrong tokens. Wait a little', 'Zu viele falsche Token. Bitte warten Sie etwas.'],
  ['hold_seconds: expected a number from {#} to {#}.', 'Die Dauer muss zwischen {1} und {2} Sekunden liegen.'],
  ['a service may be steering these devices. Stop it, and start hems setup with its --state-dir',
    'Ein Dienst steuert diese Geräte vielleicht. Halten Sie ihn an, und starten Sie hems setup mit seinem --state-dir.'],
  ['{…} The old site file stays in force', '{1} Die bisherige Anlagendatei gilt weiter.'],
  ['cannot listen on {} ({?}). Set another web.listen', '{1} lässt sich nicht öffnen ({2}). Wählen Sie unter Betrieb eine andere Adresse.'],

  // Values that the site file refuses
  ['{} is {#}; expected {#} to {#}.{?}', '{1} ergibt {2}; erwartet wird {3} bis {4}.{5}'],
  [' Is it in {}?', ' Ist es in {1} angegeben?'],
  ['{} is "{}"; expected {…}.', '{1} ist „{2}“; erwartet: {3}.'],
  ['a whole number', 'eine ganze Zahl'],
  ['two numbers from {#} to {#}', 'zwei Nummern von {1} bis {2}'],
  ['up to {#} letters, digits and {}', 'bis zu {1} Buchstaben, Ziffern und {2}'],
  ['a path of up to {#} characters, such as {} or {}', 'ein Pfad mit bis zu {1} Zeichen, etwa {2} oder {3}'],
  ['host is not a host name or an IP address. Leave out any scheme and port.',
    'Der Broker braucht einen Hostnamen oder eine IP-Adresse, ohne Schema und Port.'],
  ['min_kw is above max_kw. Lower it, or raise max_kw.', 'Die kleinste Ladeleistung des Autos liegt über der höchsten.'],
  ['http holds a name or password before an @. Move them to the keys username and password.',
    'Die Adresse enthält vor dem @ einen Namen oder ein Passwort. Tragen Sie das Passwort in sein eigenes Feld ein.'],
  ['{} is not an address that can be used. Write it as in {}.', '{1} ist keine verwendbare Adresse. Beispiel: {2}'],
  ['a zone, an output or other equipment is named {}. Rename this one.', 'Der Name {1} ist doppelt vergeben. Benennen Sie die Wohnung um.'],
  ['{} is the name of another account. Rename that zone.', '{1} heißt schon ein anderes Konto. Benennen Sie die Wohnung um.'],
  ['home_assistant has no token_file. Add it, as in token_file: ha.secret', 'Für Home Assistant fehlt das Zugriffstoken.'],
  ['there is no such file. Check the path and its spelling.', 'Diese Datei gibt es nicht. Geben Sie das Passwort oder Token neu ein.'],
  ['the token must be one word of up to {#} ASCII characters. Copy it again.',
    'Das Token muss ein Wort aus bis zu {1} ASCII-Zeichen sein. Kopieren Sie es erneut.'],
  ['{} must be one line of up to {#} ASCII characters. Copy it again.',
    '{1} muss eine Zeile aus bis zu {2} ASCII-Zeichen sein. Kopieren Sie es erneut.'],
  ['mqtt must be the device\'s own topic, which cannot be hems or lie under {}.',
    'Das Topic muss das des Geräts sein. Es darf nicht hems heißen und nicht unter {1} liegen.'],
  ['the topics under {} are the service\'s own. Name the device\'s topic.', 'Die Topics unter {1} gehören Hems. Nennen Sie das Topic des Geräts.'],
  ['mqtt must be one topic of up to {#} characters. Remove any + and #.', 'Ein Topic hat bis zu {1} Zeichen, und weder + noch #.'],
  ['a thermometer cannot give {}. Use mqtt, http or entity.',
    'Ein Thermometer kann {1} nicht messen. Nennen Sie ein Topic, eine http-Adresse oder eine Entität.'],
  ['sg_ready must list two different relays, as in [0, 1].', 'SG Ready braucht zwei verschiedene Relais, etwa 0,1.'],
  ['another device uses {} with other settings. Give both the same.', 'Ein anderes Gerät nutzt {1} mit anderen Einstellungen. Geben Sie beiden dieselben.'],
  ['{} and {} both use {}. Give one of them another.', '{1} und {2} nutzen beide {3}. Ändern Sie eines davon.'],
  ['{} and {} have one profile, address and unit, and so are one inverter. Give each battery\'s device its own.',
    '{1} und {2} haben dasselbe Modell, dieselbe Adresse und Unit, sind also ein Wechselrichter. Jede Batterie braucht ihren eigenen.'],
  ['two devices, or a device and the control box, have the same SKI. Give each its own.', 'Zwei Geräte haben denselben SKI.'],

  // Sites that the service could not run
  ['no device can do control: {}. Set it to {?}.', 'Kein Gerät kann die Vorgabe {1} umsetzen. Wählen Sie unter Geräte {2}.'],
  ['nothing measures the buffer. Add {}', 'Nichts misst den Puffer. Nennen Sie unter Geräte einen Fühler, oder setzen Sie den Puffer auf 0 Liter.'],
  ['nothing measures the room. Add {}', 'Nichts misst den Raum. Nennen Sie einen Raumfühler.'],

  // Warnings
  ['A heat loss of {#} W/K is {#} W/K for each of the {#} m². Homes have {#} to {#}. Check the place, the floor area and what is known of the building.',
    'Ein Wärmeverlust von {1} W/K sind {2} W/K für jeden der {3} m². Üblich sind {4} bis {5}. Prüfen Sie Ort, Wohnfläche und die Angaben zum Gebäude.'],
  ['Latitude {#} and longitude {#} are {#} km from the town of the time zone {}. {…}',
    'Breitengrad {1} und Längengrad {2} liegen {3} km von der Stadt der Zeitzone {4} entfernt. {5}'],
  ['A price of {#} {} for a kWh is far below the usual. Check it and the currency.',
    'Ein Preis von {1} {2} je kWh ist ungewöhnlich niedrig. Prüfen Sie ihn und die Währung.'],
  ['The flats have {#} m² together, and the building {#} m². {}',
    'Die Wohnungen haben zusammen {1} m², das Gebäude {2} m². Sein Wärmeverlust wird nach Fläche aufgeteilt, und die vorgeschlagenen Größen gelten für das ganze Gebäude. Prüfen Sie beide Angaben.'],
  ['Nothing measures the hot-water tank, {}',
    'Nichts misst den Warmwasserspeicher. Die Wärmepumpe hält ihn also selbstständig warm, und die Anlage gilt nie als bereit zum Steuern. Nennen Sie unter Geräte einen Fühler, oder setzen Sie den Speicher auf 0 Liter.'],
  ['They seem to be swapped.', 'Sie scheinen vertauscht zu sein.'],
  ['Check all three.', 'Prüfen Sie alle drei Angaben.'],
  ['{…} {#} kW at {}, less than the design load of {#} kW at {#} °C.{?} Check {}',
    '{1} höchstens {2} kW ab, weniger als die Heizlast von {4} kW bei {5} °C.{6} Prüfen Sie die Angaben zu Heizung und Gebäude.'],
  ['The floor gives', 'Die Heizfläche gibt'],
  ['The floor of {} gives', 'Die Heizfläche von {1} gibt'],
  ['The radiators give', 'Die Heizkörper geben'],
  ['The radiators of {} give', 'Die Heizkörper von {1} geben'],
  [' The same holds for {?}.', ' Das gilt auch für {1}.'],
  ['The heat pump gives about {#} kW at {#} °C, less than the design load of {#} kW with hot water. Check {}',
    'Die Wärmepumpe liefert bei {2} °C etwa {1} kW, weniger als die Heizlast von {3} kW mit Warmwasser. Prüfen Sie Heizleistung, Heizstab und die Angaben zum Gebäude.'],
  ['If Hems died, {} would keep {…}. To accept that, add may_stay: [{}] to the device.',
    'Fiele Hems aus, bliebe bei {1} {2}. Wenn Sie das hinnehmen, erlauben Sie es beim Gerät (may_stay: [{3}]).'],
  ['its battery held or forced, so the battery is only read', 'die Batterie gesperrt oder erzwungen. Sie wird deshalb nur gelesen'],
  ['a pause, so {} charges at once whatever is wished, and no limit takes it below {#} A',
    'eine Ladepause bestehen. {1} lädt deshalb immer sofort, und mit mindestens {2} A'],
  ['an export limit, so it is given none', 'eine Einspeisegrenze bestehen. Deshalb wird keine gesetzt'],
  ['a flow at which it rests, so it heats to the owner\'s setpoint while plans rest',
    'ein zu kalter Vorlauf eingestellt. In den Pausen des Plans gilt deshalb der eigene Sollwert'],
  ['a lowered curve, so its curve and hot water are only raised',
    'eine abgesenkte Heizkurve eingestellt. Heizkurve und Warmwasser werden deshalb nur angehoben'],
  ['No device takes commands, so nothing can be steered and Hems only observes. {…}', 'Kein Gerät nimmt Befehle an, also beobachtet Hems nur. {1}'],
  ['Add {…} to devices, or set control.mode to observe.', 'Wählen Sie unter Geräte {1}.'],
  ['the heat pump or its SG Ready relays', 'die Wärmepumpe oder ihre SG-Ready-Relais'],
  ['the battery\'s inverter', 'den Wechselrichter der Batterie'],
  ['the car\'s charger', 'die Wallbox'],
  ['No device can steer the heat pump by control: {}, so it heats by itself. {…}',
    'Kein Gerät kann der Wärmepumpe {1} vorgeben, also heizt sie selbstständig. {2}'],
  ['Set heat_pump.control to {}.', 'Wählen Sie unter Geräte die Vorgabe {1}.'],
  ['Add it to devices, or add SG Ready relays and set control: sg-ready.', 'Wählen Sie unter Geräte ihr Modell oder SG-Ready-Relais.'],
  ['No device can steer {?}, so it charges and discharges by itself. Add {}',
    'Kein Gerät kann {1} steuern. Sie lädt und entlädt selbstständig. Wählen Sie unter Geräte ihren Wechselrichter.'],
  ['the battery', 'die Batterie'],
  ['No charger can steer {}, so it charges by itself, outside every limit. Add {}',
    'Keine Wallbox kann {1} steuern. Das Auto lädt selbstständig und ohne Grenzen. Wählen Sie unter Geräte die Wallbox.'],
  ['No valve is steered for {?}, so the heat there follows the neighbours\' wishes. Add {}',
    'Für {1} wird kein Ventil gesteuert, also folgt die Wärme dort den Wünschen der Nachbarn. Tragen Sie die Ventile bei den Wohnungen ein.'],
  ['Nothing measures {?}, so only the model steers there. Add {}',
    'Nichts misst {1}, also steuert dort nur das Modell. Tragen Sie die Raumfühler bei den Wohnungen ein.'],
  ['Nothing measures the heat pump\'s heat or electricity, so the building cannot be learnt. Add {}',
    'Nichts misst Wärme oder Strom der Wärmepumpe, also kann Hems das Gebäude nicht lernen. Nennen Sie unter Geräte einen Zähler für ihre Leistung.'],
  ['Nothing measures what {} takes, so its energy cannot be counted. Add {}',
    'Nichts misst, was {1} lädt, also wird diese Energie nicht gezählt. Wählen Sie unter Geräte die Wallbox.'],
  ['Nothing tells whether {} is plugged in, so it is taken to be {…}. Add {}',
    'Nichts meldet, ob {1} angesteckt ist, also gilt es als {2}. Wählen Sie unter Geräte die Wallbox.'],
  ['away', 'unterwegs'],
  ['always there', 'immer angesteckt'],
  ['Nothing tells the charge of {}, so plans leave it out. Give {}',
    'Nichts meldet den Ladestand von {1}, also fehlt diese Batterie in den Plänen. Wählen Sie unter Geräte ihren Wechselrichter.'],
  ['Of {} and {}, only the first one\'s PV is read. If another has PV too, add this to sensors: {}',
    'Von {1} und {2} wird nur die PV des ersten gelesen. Hat auch der andere PV, ergänzen Sie in der Anlagendatei unter sensors: {3}'],
  ['Plans do not use grid_charging of {}: {…}.', 'Die Pläne laden {1} nicht aus dem Netz: {2}.'],
  ['its device lacks {}', 'Ihr Wechselrichter beherrscht {1} nicht'],
  ['the device of {} lacks {}, so one battery would feed the other',
    'Der Wechselrichter von {1} beherrscht {2} nicht, also würde eine Batterie die andere laden'],
  ['The hybrid inverter takes no limit on charging, so its battery fills as the sun comes, and no room is kept for PV that would be clipped.',
    'Der Hybrid-Wechselrichter nimmt keine Ladegrenze an. Die Batterie füllt sich also mit der ersten Sonne, und für PV-Spitzen bleibt kein Platz.'],
  ['The heat pump can only be stopped, not limited, and takes more than the {#} kW of § 14a. Under such a limit it is stopped for {#} hours at a time, and then passes the limit if the home needs heat. Use {}',
    'Die Wärmepumpe lässt sich nur sperren, nicht begrenzen, und nimmt mehr als die {1} kW nach § 14a auf. Unter dieser Grenze wird sie jeweils {2} Stunden gesperrt und überschreitet sie danach, wenn das Haus Wärme braucht. Abhilfe schafft ein Modell mit Leistungsgrenze oder SG Ready 1.1.'],
  ['The rooms draw on their store as its own controller sees fit, and not as planned. Add {}',
    'Die Räume entnehmen dem Puffer Wärme nach dessen eigener Regelung und nicht nach Plan. Pumpe oder Mischer lassen sich in der Anlagendatei unter outputs ergänzen.'],
  ['{} has no failsafe. If Hems dies, it keeps its last current and does not go to safe_a.',
    '{1} hat keinen Rückfallwert. Fällt Hems aus, bleibt der letzte Ladestrom eingestellt.'],
  ['{} cannot switch phases, so {} gets {#} kW or more. Set min_kw to that.',
    '{1} kann die Phasen nicht umschalten, also lädt {2} mit mindestens {3} kW. Tragen Sie das als kleinste Ladeleistung ein.'],
  ['Without ocpp.password, anyone on the network who knows a charger\'s id can pose as it.',
    'Ohne OCPP-Passwort kann sich im Netzwerk jeder als die Wallbox ausgeben, der ihre ID kennt.'],

  // Devices and sensors at a wrong address, or of another model
  ['no answer in time', 'keine rechtzeitige Antwort'],
  ['Connection refused', 'Verbindung abgelehnt'],
  ['No route to host', 'Gerät nicht erreichbar'],
  ['Network is unreachable', 'Netzwerk nicht erreichbar'],
  ['Name or service not known', 'Name unbekannt'],
  ['Address already in use', 'Adresse schon belegt'],
  ['its name is not known', 'Name unbekannt'],
  ['it has closed the connection', 'Das Gerät hat die Verbindung beendet.'],
  ['{} does not answer within {#} s', '{1} antwortet nicht innerhalb von {2} s.'],
  ['{} does not answer: {?}. Check the address', '{1} antwortet nicht: {2}. Prüfen Sie die Adresse.'],
  ['{} refused the sign-in (HTTP {#}). {}', '{1} lehnt die Anmeldung ab (HTTP {2}). Prüfen Sie Passwort oder Token.'],
  ['{} has no such path (HTTP 404)', '{1} kennt diesen Pfad nicht (HTTP 404). Prüfen Sie Modell und Adresse.'],
  ['its reply is not JSON. Check the address and the profile', 'Die Antwort ist kein JSON. Prüfen Sie Adresse und Modell.'],
  ['its reply is not Modbus TCP, or belongs to another request', 'Die Antwort ist kein Modbus TCP oder gehört zu einer anderen Anfrage.'],
  ['its reply is garbled. Check baud rate, parity and wiring', 'Die Antwort ist gestört. Prüfen Sie Baudrate, Parität und Verkabelung.'],
  ['address {#} gave Modbus exception {#}', 'Register {1} antwortet mit Modbus-Fehler {2}.'],
  ['there is no SunSpec marker at 40000, 0 or 50000', 'Das Gerät meldet sich nicht als SunSpec. Prüfen Sie Modell und Unit.'],
  ['it answers, but gives none of its readings. Check the profile and the unit',
    'Das Gerät antwortet, liefert aber keinen seiner Messwerte. Prüfen Sie Modell und Unit.'],
  ['{} is implausible. Check profile, unit and word order', '{1} ist unplausibel. Prüfen Sie Modell, Unit und Wortreihenfolge.'],
  ['the device gives no value. Check its sensor, and that the profile fits the model',
    'Das Gerät liefert keinen Wert. Prüfen Sie seinen Fühler und das gewählte Modell.'],
  ['no telegram came in time. Check the cable, and that the port is enabled',
    'Es kam kein Telegramm. Prüfen Sie das Kabel, und ob die Schnittstelle freigeschaltet ist.'],
  ['the broker cannot be reached: {?}', 'Der Broker ist nicht erreichbar: {1}'],
  ['nothing has come below {}. Check that topic, and the device\'s broker and account',
    'Unter {1} kam nichts an. Prüfen Sie das Topic, und im Gerät Broker und Konto.'],
  ['it has yet to connect', 'Die Wallbox hat sich noch nicht gemeldet.'],
  ['it is not connected. It must dial {}', 'Die Wallbox ist nicht verbunden. Sie muss {1} anwählen.'],
  ['GPIO {#} cannot be used. Is libgpiod installed, and the user in the group gpio? {}',
    'GPIO {1} ist nicht nutzbar. Ist libgpiod installiert, und der Benutzer in der Gruppe gpio? {2}'],
  ['nothing has come yet', 'Bisher kam kein Wert.'],
  ['nothing has come for over {#} minutes. Check its battery', 'Seit über {1} Minuten kam kein Wert. Prüfen Sie die Batterie.'],
  ['its value is implausible. Check unit, sign and field', 'Der Wert ist unplausibel. Prüfen Sie Einheit, Vorzeichen und Feld.'],
  ['messages come, but have no field "{}". They have: {}', 'Es kommen Nachrichten, aber ohne das Feld „{1}“. Sie haben: {2}'],
  ['it sends JSON, and no field is given. Set field to one of: {}', 'Der Fühler sendet JSON. Nennen Sie eines dieser Felder: {1}'],
  ['it sends no number', 'Der Fühler sendet keine Zahl.'],
  ['it is not on the bus. Check its id, and dtoverlay=w1-gpio in config.txt',
    'Der Fühler ist nicht am Bus. Prüfen Sie seine ID, und dtoverlay=w1-gpio in config.txt.'],
  ['it is unavailable in Home Assistant. Check its device there', 'Die Entität ist in Home Assistant nicht verfügbar. Prüfen Sie dort ihr Gerät.'],
  ['the token was refused. Make a long-lived access token in your profile there, and put it in token_file',
    'Das Token wurde abgelehnt. Erstellen Sie dort in Ihrem Profil ein langlebiges Zugriffstoken, und tragen Sie es unter Betrieb ein.'],

  // A test message that is not taken
  ['it cannot be reached. Check the address and the network', 'Der Server ist nicht erreichbar. Prüfen Sie Adresse und Netzwerk.'],
  ['its host\'s name is not found. Check the address and the network', 'Der Name des Servers ist unbekannt. Prüfen Sie Adresse und Netzwerk.'],
  ['it answered with status {#}. {}', 'Der Server antwortet mit Status {1}. Prüfen Sie die Adresse, und ob er ein Token verlangt.'],

  // A place before a message, and lists
  ['{}: {…}', '{1}: {2}'],
  ['{} and {#} more', '{1} und {2} weitere'],
];

/** Longer texts are none of these, and would take long to try. */
const LONGEST = 1000;
const GAP = /\{[#…?]?\}/g;

/** @type {Record<string, string>} */
const patterns = { '{}': '(.+?)', '{#}': '(-?\\d+(?:\\.\\d+)?)', '{…}': '(.+?)', '{?}': '(.*?)' };

const rules = messages.map(([english, german]) => {
  const gaps = english.match(GAP) ?? [];
  const parts = english.split(GAP).map((part, i) => part.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&') + (patterns[gaps[i]] ?? ''));
  return { pattern: new RegExp(`^${parts.join('')}$`), gaps, german };
});

/** @param {string} gap @param {string} text @returns {string | null} */
function filling(gap, text) {
  switch (gap) {
    case '{#}': return text.replace('.', ',');
    case '{…}': return inGerman(text);
    case '{?}': return inGerman(text) ?? text.replaceAll(' or ', ' oder ');
    default: return text;
  }
}

/** @param {string} text @returns {string | null} null for a message that is not known */
export function inGerman(text) {
  for (const { pattern, gaps, german } of text.length > LONGEST ? [] : rules) {
    const fillings = pattern.exec(text)?.slice(1).map((each, i) => filling(gaps[i], each));
    if (fillings && !fillings.includes(null)) {
      return german.replace(/\{(\d)\}/g, (_, number) => `${fillings[number - 1]}`);
    }
  }
  return null;
}
