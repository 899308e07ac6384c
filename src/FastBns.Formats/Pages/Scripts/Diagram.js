/** The nodes and edges of the picture, and which of them are lit. */
class Diagram {
  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.svg = svg;

    /** @type {DiagramNode[]} */
    this.nodes = Diagram.all(svg, '.node', SVGGElement).map((shape, number) => {
      const name = shape.querySelector('text')?.textContent ?? '', [handle] = Diagram.all(shape, ':scope > rect', SVGElement);
      Diagram.makeButton(handle, name);
      return { number, name, shape, handle, edges: [] };
    });

    /** @type {DiagramEdge[]} */
    this.edges = Diagram.all(svg, '.edge', SVGPathElement).map((shape, number) => {
      const from = this.nodes[Number(shape.dataset.from)], to = this.nodes[Number(shape.dataset.to)];
      const symbol = shape.dataset.marks?.split(' ')[0] ?? (shape.hasAttribute('marker-end') ? '\u2192' : '\u2014');
      const edge = { number, shape, from, to, title: `${from.name} ${symbol} ${to.name}` };
      Diagram.makeButton(shape, `Edge ${edge.title}`);
      new Set([from, to]).forEach(node => node.edges.push(edge));
      return edge;
    });
  }

  /** @template {Element} T @param {ParentNode} root @param {string} selector @param {new () => T} type @returns {T[]} */
  static all(root, selector, type) {
    return [...root.querySelectorAll(selector)].flatMap(element => element instanceof type ? [element] : []);
  }

  /** @param {Element} shape @param {string} label */
  static makeButton(shape, label) {
    shape.setAttribute('tabindex', '0');
    shape.setAttribute('role', 'button');
    shape.setAttribute('aria-label', label);
  }

  /** @param {DiagramNode[]} nodes @returns {Box} */
  static boxAround(nodes) {
    const boxes = nodes.map(node => node.shape.getBBox());
    const x = Math.min(...boxes.map(box => box.x)), y = Math.min(...boxes.map(box => box.y));
    const right = Math.max(...boxes.map(box => box.x + box.width)), bottom = Math.max(...boxes.map(box => box.y + box.height));
    return { x, y, width: right - x, height: bottom - y };
  }

  /** The corners of an edge, with its curves cut into short lines. The browser's own way is too slow for a move of the mouse. */
  static pointsOf(/** @type {DiagramEdge} */ edge) {
    const steps = 12, /** @type {Point[]} */ points = [];
    for (const [, command, text] of (edge.shape.getAttribute('d') ?? '').matchAll(/([MLC])([^MLC]+)/g)) {
      const [x1, y1, x2, y2, x3, y3] = text.split(/[ ,]/).map(Number), start = points[points.length - 1];
      if (command !== 'C') points.push({ x: x1, y: y1 });
      for (let step = 1; command === 'C' && step <= steps; step++) {
        const t = step / steps, u = 1 - t, [a, b, c, d] = [u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t];
        points.push({ x: a * start.x + b * x1 + c * x2 + d * x3, y: a * start.y + b * y1 + c * y2 + d * y3 });
      }
    }
    return points;
  }

  /** @param {DiagramEdge} edge @param {Point} point */
  static distanceTo(edge, { x, y }) {
    const points = edge.points ??= Diagram.pointsOf(edge);
    let least = Infinity;
    for (let i = 1; i < points.length; i++) {
      const a = points[i - 1], across = points[i].x - a.x, down = points[i].y - a.y;
      const share = Math.min(1, Math.max(0, ((x - a.x) * across + (y - a.y) * down) / (across * across + down * down || 1)));
      least = Math.min(least, (a.x + share * across - x) ** 2 + (a.y + share * down - y) ** 2);
    }
    return Math.sqrt(least);
  }

  /** The nearest edge within reach. A lit one wins over any that is faded. @param {Point} point @param {number} reach */
  edgeNear(point, reach) {
    const near = this.edges.map(edge => ({ edge, distance: Diagram.distanceTo(edge, point) })).filter(each => each.distance <= reach);
    near.sort((a, b) => Number(this.isFaded(a.edge)) - Number(this.isFaded(b.edge)) || a.distance - b.distance);
    return near.at(0)?.edge;
  }

  /** @param {DiagramNode | DiagramEdge} part */
  isFaded(part) {
    return this.svg.classList.contains('focus') && !part.shape.classList.contains('near');
  }

  /** Fades all but some nodes, and some edges with their ends. @param {DiagramNode[]} chosen @param {DiagramEdge[]} edges */
  light(chosen, edges) {
    this.svg.querySelectorAll('.near').forEach(shape => shape.classList.remove('near', 'chosen'));
    chosen.forEach(node => node.shape.classList.add('near', 'chosen'));
    edges.flatMap(edge => [edge, edge.from, edge.to]).forEach(part => part.shape.classList.add('near'));
    this.svg.classList.toggle('focus', chosen.length > 0);
  }
}
