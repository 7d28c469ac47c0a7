// Renames a name in one Java file, and prints the result: rename SERVER FILE OLD NEW
// It needs @grpc/grpc-js and @grpc/proto-loader, and the proto folder in REFSYNTH_PROTO.
import {readFileSync} from 'node:fs';
import {type ServiceClientConstructor, credentials, makeClientConstructor} from '@grpc/grpc-js';
import {type ServiceDefinition, loadSync} from '@grpc/proto-loader';

interface Outcome {
  edits: {span: {start: number; end: number}; replacement: Buffer}[];
  refusals: {message: string}[];
}

async function main([server, name, oldName, newName]: string[]): Promise<void> {
  const api = loadSync('refsynth/v1/service.proto',
                       {includeDirs: [process.env.REFSYNTH_PROTO ?? 'proto'], defaults: true});
  const Service: ServiceClientConstructor = makeClientConstructor(
      api['refsynth.v1.RefsynthService'] as ServiceDefinition, 'RefsynthService');
  const client = new Service(server, credentials.createInsecure());

  // Offsets count bytes, so search the Buffer and not a string. `oldName` catches a wrong one.
  const source = readFileSync(name);
  const request = {
    spec: 'java',
    program: {files: [{name, source}]},
    renamings: [{at: {file: 0, start: source.indexOf(oldName)}, oldName, newName}],
  };
  // The edits count only once the stream has ended without an error.
  const pieces: Buffer[] = [];
  let copied = 0;
  for await (const {outcome} of client.Rename(request) as AsyncIterable<{outcome?: Outcome}>) {
    for (const refusal of outcome?.refusals ?? []) throw new Error(refusal.message);
    for (const {span, replacement} of outcome?.edits ?? []) {
      pieces.push(source.subarray(copied, span.start), replacement);
      copied = span.end;
    }
  }
  process.stdout.write(Buffer.concat([...pieces, source.subarray(copied)]));
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
