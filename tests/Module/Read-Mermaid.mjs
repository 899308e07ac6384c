// Parses a flowchart with Mermaid itself. Arguments: a node_modules folder with mermaid and jsdom, and the file.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const [modules, file] = process.argv.slice(2);
const load = path => import(pathToFileURL(`${modules}/${path}`));
globalThis.window = new (await load('jsdom/lib/api.js')).JSDOM('').window;
globalThis.document = window.document;
const mermaid = (await load('mermaid/dist/mermaid.core.mjs')).default;
const text = readFileSync(file, 'utf8');
await mermaid.parse(text);
const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
const count = type => db.getEdges().filter(edge => edge.type === type).length;
console.log(`${db.getVertices().size} nodes, ${count('arrow_point')} arrows, ${count('arrow_open')} lines`);
