import { toJsonSchema } from '@valibot/to-json-schema';
import { expect, test } from 'vitest';
import { recipeSchema, rulesSchema } from '../../src/recipe/schema.js';

const schema = { title: 'ffipkg recipe', ...toJsonSchema(recipeSchema) };
// A platform's keys are described once, at the top.
const { properties: ofPlatform } = schema.properties.platforms.additionalProperties;
for (const key of Object.keys(ofPlatform)) ofPlatform[key] = { $ref: `#/properties/${key}` };

// After a change to the recipe's keys, `vitest run --update` rewrites the file.
test('the JSON Schema that ships is the one that validates recipes', async () => {
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot('../../ffipkg.schema.json');
});

test('so is that of rule files', async () => {
  const ofRules = { title: 'ffipkg rule file', ...toJsonSchema(rulesSchema) };
  await expect(`${JSON.stringify(ofRules, null, 2)}\n`).toMatchFileSnapshot('../../ffipkg.api.schema.json');
});

test('every key has a description', () => {
  const undescribed = Object.entries(schema.properties).filter(([, key]) => !key.description);
  expect(undescribed).toEqual([]);
});
