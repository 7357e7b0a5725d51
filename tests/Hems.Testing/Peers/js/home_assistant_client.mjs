// Drives Home Assistant's own client. Each line of input is a command, and gets one line of JSON in reply.
// Usage: node --experimental-websocket home_assistant_client.mjs URL TOKEN
import { createInterface } from 'node:readline';
import * as client from 'home-assistant-js-websocket';

const [url, token] = process.argv.slice(2);
let connection;
let entities = {};

const commands = {
  async connect() {
    connection = await client.createConnection({ auth: client.createLongLivedTokenAuth(url, token) });
    await new Promise((firstStatesCame) => {
      client.subscribeEntities(connection, (now) => {
        entities = now;
        firstStatesCame();
      });
    });
    return connection.haVersion;
  },
  async entities() {
    await connection.ping();
    return entities;
  },
  config: () => client.getConfig(connection),
  states: () => client.getStates(connection),
  call: (domain, service, entity, data) => client.callService(connection, domain, service, data, { entity_id: entity }),
};

for await (const line of createInterface({ input: process.stdin })) {
  const [name, ...values] = JSON.parse(line);
  try {
    console.log(JSON.stringify({ result: await commands[name](...values) }));
  } catch (error) {
    const code = error === client.ERR_INVALID_AUTH ? 'invalid_auth' : error.code;
    console.log(JSON.stringify({ error: code ?? `${error}` }));
  }
}
