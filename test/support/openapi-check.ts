import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

const ajv = addFormats(new Ajv({ code: { optimize: false } }));
const validators = new Map();

/** Ajv knows a schema by identity, and would compile it again for each route that has it. */
function validatorOf(schema, { schemas }) {
  const text = JSON.stringify(schema, (_, part) => (part?.$ref ? schemas[part.$ref.split('/').at(-1)] : part));
  if (!validators.has(text)) validators.set(text, ajv.compile(JSON.parse(text)));
  return validators.get(text);
}

/** A response listener that fails any test in which a route answers otherwise than its OpenAPI says. */
export function openApiCheck(document) {
  const paths = Object.entries(document.paths).map(([path, methods]) => ({
    pattern: new RegExp(`^${path.replace(/\{\w+\}/g, '[^/?]+')}(\\?|$)`),
    methods,
  }));
  const bySchema = new Map();
  return (method, path, { status, text }) => {
    const operation = paths.find(({ pattern }) => pattern.test(path))?.methods[method.toLowerCase()];
    if (!operation || status >= 300) return;
    const { schema } = operation.responses[status].content['application/json'];
    if (!bySchema.has(schema)) bySchema.set(schema, validatorOf(schema, document.components));
    const validate = bySchema.get(schema);
    if (!validate(JSON.parse(text))) {
      throw new Error(`${method} ${path} departs from OpenAPI: ${ajv.errorsText(validate.errors)}`);
    }
  };
}
