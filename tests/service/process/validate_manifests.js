// Checks a JSON list of Kubernetes objects, on standard input, against the API's schemas.
const { readFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");

const requireTool = createRequire(join(process.env.NODE_PATH, "index.js"));

for (const object of JSON.parse(readFileSync(0, "utf8"))) {
  const Model = requireTool(`kubernetes-models/${object.apiVersion}`)[object.kind];
  new Model(object).validate();
}
