'use strict';
const svg = document.querySelector('svg');
const panel = document.getElementById('panel');
const search = document.getElementById('search');
const nodes = [...svg.querySelectorAll('.node')].map(shape => ({ shape, name: shape.querySelector('text').textContent, links: [] }));
const view = svg.viewBox.baseVal;
const whole = { x: 0, y: 0, width: view.width, height: view.height };
const maxListed = 200;
const edges = [];
let matches = [];

for (const shape of svg.querySelectorAll('.edge')) {
  const from = nodes[shape.dataset.from], to = nodes[shape.dataset.to], directed = shape.hasAttribute('marker-end');

  // An edge that allows for a hidden cause has its symbol as read from each end.
  const [forward, backward] = shape.dataset.marks?.split(' ') ?? [];
  from.links.push({ shape, node: to, role: forward ? `Joined by ${forward}` : directed ? 'Children' : 'Undirected' });
  to.links.push({ shape, node: from, role: backward ? `Joined by ${backward}` : directed ? 'Parents' : 'Undirected' });
  if (shape.dataset.strength && !shape.dataset.confidence) shape.setAttribute('stroke-width', 0.6 + 3.4 * shape.dataset.strength);

  // A thin line is hard to hit, so an unseen wide copy takes its clicks.
  const target = shape.cloneNode(true);
  target.setAttribute('class', 'target');
  target.removeAttribute('marker-start');
  target.removeAttribute('marker-end');
  shape.after(target);
  edges.push({ shape, target, from, to, symbol: forward ?? (directed ? '\u2192' : '\u2014') });
}

function setView({ x, y, width, height }) {
  Object.assign(view, { x, y, width, height });
}

function bringIntoView(shown) {
  const boxes = shown.map(node => node.shape.getBBox());
  const left = Math.min(...boxes.map(box => box.x)), right = Math.max(...boxes.map(box => box.x + box.width));
  const top = Math.min(...boxes.map(box => box.y)), bottom = Math.max(...boxes.map(box => box.y + box.height));
  const width = Math.max(right - left + 700, 1100), height = Math.max(bottom - top + 120, 600);
  setView({ x: (left + right - width) / 2 + 150, y: (top + bottom - height) / 2, width, height });
}

function addToPanel(tag, text) {
  return panel.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

function highlight(chosen, links, heading) {
  svg.querySelectorAll('.near').forEach(shape => shape.classList.remove('near', 'chosen'));
  chosen.forEach(node => node.shape.classList.add('near', 'chosen'));
  links.forEach(link => [link.shape, link.node.shape].forEach(shape => shape.classList.add('near')));
  svg.classList.toggle('focus', chosen.length > 0);
  panel.replaceChildren();
  panel.hidden = heading === undefined;
  addToPanel('h2', heading);
}

function offer(node, note = '') {
  addToPanel('button', node.name + note).onclick = () => choose(node, true);
}

function choose(node, move) {
  highlight([node], node.links, node.name);
  for (const role of new Set(['Parents', 'Children', 'Undirected', ...node.links.map(link => link.role)])) {
    const links = node.links.filter(link => link.role === role);
    if (links.length > 0) addToPanel('h3', role);
    links.forEach(link => offer(link.node, link.shape.dataset.confidence ? ` (${link.shape.dataset.confidence})` : ''));
  }
  if (node.links.length === 0) addToPanel('h3', 'No neighbours');
  if (move) bringIntoView([node, ...node.links.map(link => link.node)]);
}

function explain({ shape, from, to, symbol }) {
  highlight([from, to], [{ shape, node: to }], `${from.name} ${symbol} ${to.name}`);
  (shape.dataset.evidence || 'This graph carries no evidence.').split('\n').forEach(line => addToPanel('p', line));
  [from, to].forEach(node => offer(node));
}

search.oninput = () => {
  const text = search.value.trim().toLowerCase();
  matches = text ? nodes.filter(node => node.name.toLowerCase().includes(text)).sort((a, b) => a.name.length - b.name.length) : [];
  highlight(matches, [], text ? `${matches.length} found` : undefined);
  matches.slice(0, maxListed).forEach(node => offer(node));
};
search.onkeydown = event => event.key === 'Enter' && matches.length > 0 ? choose(matches[0], true) : undefined;
document.getElementById('fit').onclick = () => setView(whole);
document.onkeydown = event => event.key === 'Escape' ? highlight([], []) : undefined;

function pointOf(event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
}

svg.addEventListener('wheel', event => {
  event.preventDefault();
  const point = pointOf(event), wanted = Math.exp(event.deltaY * (event.deltaMode ? 0.05 : 0.0015));
  const factor = Math.min(Math.max(wanted, 100 / view.width), Math.max(4 * whole.width, 2000) / view.width);
  setView({ x: point.x - (point.x - view.x) * factor, y: point.y - (point.y - view.y) * factor, width: view.width * factor, height: view.height * factor });
}, { passive: false });

svg.onpointerdown = down => {
  const held = pointOf(down);
  let dragged = false;
  svg.setPointerCapture(down.pointerId);
  svg.onpointermove = move => {
    dragged ||= Math.hypot(move.clientX - down.clientX, move.clientY - down.clientY) > 4;
    const point = pointOf(move);
    if (dragged) setView({ x: view.x + held.x - point.x, y: view.y + held.y - point.y, width: view.width, height: view.height });
  };
  svg.onpointerup = svg.onpointercancel = () => {
    svg.onpointermove = svg.onpointerup = svg.onpointercancel = null;
    if (dragged) return;
    const node = nodes.find(candidate => candidate.shape.contains(down.target));
    const edge = edges.find(candidate => candidate.target === down.target || candidate.shape === down.target);
    if (node) choose(node, false); else if (edge) explain(edge); else highlight([], []);
  };
};
