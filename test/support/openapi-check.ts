import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

/** A response listener that fails any test in which a route answers otherwise than its OpenAPI says. */
export function openApiCheck(document) {
  const ajv = addFormats(new Ajv());
  const paths = Object.entries(document.paths).map(([path, methods]) => ({
    pattern: new RegExp(`^${path.replace(/\{\w+\}/g, '[^/?]+')}(\\?|$)`),
    methods,
  }));
  return (method, path, { status, text }) => {
    const operation = paths.find(({ pattern }) => pattern.test(path))?.methods[method.toLowerCase()];
    if (!operation || status >= 300) return;
    if (!ajv.validate(operation.responses[status].content['application/json'].schema, JSON.parse(text))) {
      throw new Error(`${method} ${path} departs from OpenAPI: ${ajv.errorsText()}`);
    }
  };
}
