// Checks each dashboard, and each panel's options, against the types in Grafana's Foundation SDK.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import Ajv from 'ajv';
import { createGenerator } from 'ts-json-schema-generator';

/** @type {(name: string) => string} */
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

const ajv = new Ajv({ strict: false, allErrors: true });
const generator = createGenerator({ path: beside('types.ts'), tsconfig: beside('tsconfig.json'), skipTypeCheck: true });

/** @type {(part: string, value: unknown, where: string) => void} */
function check(part, value, where) {
  if (!ajv.getSchema(part)) {
    const schema = generator.createSchema(`${part[0].toUpperCase()}${part.slice(1)}Part`);
    // The SDK marks a query with a method, which JSON cannot have.
    schema.definitions.Dataquery = { type: 'object' };
    ajv.addSchema(schema, part);
  }
  const validate = ajv.getSchema(part);
  assert(validate(value), `${where}: ${JSON.stringify(validate.errors, null, 1)}`);
}

const files = process.argv.slice(2);
assert(files.length > 0, 'name the dashboards to check');
for (const file of files) {
  const dashboard = JSON.parse(readFileSync(file, 'utf8'));
  check('dashboard', dashboard, file);
  assert.throws(() => check('dashboard', { ...dashboard, panels: [{ type: 'stat', gridPos: {} }] }, file));
  /** @type {{id: number, type: string, title: string, options: unknown, datasource?: {uid: string}}[]} */
  const panels = dashboard.panels;
  assert.equal(new Set(panels.map((panel) => panel.id)).size, panels.length, `${file}: two panels share an id`);
  for (const panel of panels.filter((each) => each.type !== 'row')) {
    check(panel.type, panel.options, `${file}, ${panel.title}`);
    assert.equal(panel.datasource?.uid, '${datasource}', `${file}, ${panel.title}: the data source is fixed`);
  }
  console.log(`${file}: ${panels.length} panels and rows are well formed`);
}
