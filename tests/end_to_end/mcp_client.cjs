// Usage: mcp_client.cjs VERSION COMMAND... < CALLS. Prints the tools, and the result of each call.
const {readFileSync} = require('node:fs');
const {Client} = require('@modelcontextprotocol/client');
const {StdioClientTransport} = require('@modelcontextprotocol/client/stdio');

async function main([version, command, ...args]) {
  const mode = version === '2025-11-25' ? 'legacy' : {pin: version};
  const client = new Client({name: 'test', version: '1'}, {versionNegotiation: {mode}});
  await client.connect(new StdioClientTransport({command, args, env: process.env}));
  const {tools} = await client.listTools();
  const results = [];
  for (const [name, parameters] of JSON.parse(readFileSync(0, 'utf8'))) {
    results.push(await client.callTool({name, arguments: parameters}));
  }
  console.log(JSON.stringify({version: client.getNegotiatedProtocolVersion(), tools, results}));
  await client.close();
}

main(process.argv.slice(2));
