/** Ties the picture to the mouse, touch, the keyboard, the search and the panel. */
class Viewer {
  constructor() {
    // On a small screen the picture needs the room.
    if (innerWidth < 700 || innerHeight < 560) elementOf('key').removeAttribute('open');

    this.svg = Diagram.all(document, '#picture', SVGSVGElement)[0];
    this.diagram = new Diagram(this.svg);
    this.viewport = new Viewport(this.svg);
    this.panel = new Panel();
    this.listenToPicture();
    this.listenToSearch();
    elementOf('fit').onclick = () => this.viewport.fit();
    elementOf('zoom-in').onclick = () => this.viewport.zoomBy(1.4);
    elementOf('zoom-out').onclick = () => this.viewport.zoomBy(1 / 1.4);
    elementOf('close').onclick = () => this.close();
    document.addEventListener('keydown', event => this.press(event));
  }

  /** A page may take a click on a part of a node for itself, and then returns true. @type {(target: Element) => boolean} */
  claimsClick = () => false;

  /** A page may add to the panel of a node. @type {(node: DiagramNode) => void} */
  describe = () => {};

  close() {
    this.diagram.light([], []);
    this.panel.close();
    if (this.viewport.isFitted) this.viewport.fit();
  }

  /** @param {DiagramNode} node @param {boolean} frames Whether to bring it to the middle, at a size that can be read. */
  showNode(node, frames) {
    this.diagram.light([node], node.edges);
    this.panel.open(node.name, true);
    this.describe(node);

    /** @type {Map<string, DiagramEdge[]>} */
    const groups = new Map([['Parents (arrows in)', []], ['Children (arrows out)', []], ['Joined without a direction', []]]);
    for (const edge of node.edges) {
      const role = Viewer.roleOf(edge, node);
      groups.set(role, [...groups.get(role) ?? [], edge]);
    }
    for (const [role, edges] of [...groups].filter(group => group[1].length > 0)) {
      addTo(this.panel.body, 'h3', role);
      this.panel.list(edges, (row, edge) => {
        const { confidence } = edge.shape.dataset;
        this.offer(row, edge.from === node ? edge.to : edge.from);
        addButton(row, confidence ? `edge, confidence ${confidence}` : 'edge', () => this.showEdge(edge, true), `Edge ${edge.title}`);
      });
    }
    if (node.edges.length === 0) addTo(this.panel.body, 'p', 'No edge joins it to another node.');
    this.bringIn([node, ...node.edges.flatMap(edge => [edge.from, edge.to])], node, frames);
  }

  /** @param {DiagramEdge} edge @param {boolean} frames */
  showEdge(edge, frames) {
    const ends = [...new Set([edge.from, edge.to])], plot = document.getElementById(`plot-${edge.number}`);
    const [first, ...rest] = (edge.shape.dataset.evidence ?? '').split('\n');
    this.diagram.light(ends, [edge]);
    this.panel.open(edge.title, true);
    addTo(this.panel.body, 'p', first);
    if (plot instanceof HTMLTemplateElement) this.panel.body.append(plot.content.cloneNode(true));
    rest.forEach(line => addTo(this.panel.body, 'p', line));
    addTo(this.panel.body, 'h3', 'Its ends');
    this.panel.list(ends, (row, node) => this.offer(row, node));
    this.bringIn(ends, edge.to, frames);
  }

  /** @param {DiagramEdge} edge @param {DiagramNode} node */
  static roleOf({ shape, from }, node) {
    const symbol = shape.dataset.marks?.split(' ')[from === node ? 0 : 1];
    if (symbol) return `${node.name} ${symbol}`;
    if (!shape.hasAttribute('marker-end')) return 'Joined without a direction';
    return from === node ? 'Children (arrows out)' : 'Parents (arrows in)';
  }

  /** @param {Element} row @param {DiagramNode} node */
  offer(row, node) {
    addButton(row, node.name, () => this.showNode(node, true));
  }

  /** The panel has taken some of the room. @param {DiagramNode[]} nodes @param {DiagramNode} core @param {boolean} frames */
  bringIn(nodes, core, frames) {
    const roomEnough = 0.75;
    if (frames || this.viewport.scale < Viewport.illegible) {
      this.viewport.frame(Diagram.boxAround(nodes), core.shape.getBBox());
    } else if (this.viewport.isFitted && this.viewport.scaleFor(this.viewport.whole) >= roomEnough) {
      this.viewport.fit();
    } else {
      this.viewport.reveal(Diagram.boxAround(nodes));
      this.viewport.reveal(core.shape.getBBox());
    }
  }

  /** What a click there would open. A lit edge shows through a faded node. @param {MouseEvent} event */
  partAt(event) {
    const shape = event.target instanceof Element ? event.target.closest('.node') : null;
    const node = this.diagram.nodes.find(each => each.shape === shape);
    const pixels = node ? 3 : matchMedia('(pointer: coarse)').matches ? 18 : 9;
    const edge = this.diagram.edgeNear(this.viewport.pointOf(event), pixels / this.viewport.scale);
    return node && !(edge && this.diagram.isFaded(node) && !this.diagram.isFaded(edge)) ? node : edge;
  }

  /** @param {DiagramNode | DiagramEdge | undefined} part @param {Element} target */
  activate(part, target) {
    if (!part) this.close();
    else if ('title' in part) this.showEdge(part, false);
    else if (!this.claimsClick(target)) this.showNode(part, false);
  }

  /** @param {Element} target */
  partOf(target) {
    return [...this.diagram.nodes, ...this.diagram.edges].find(part => part.shape.contains(target));
  }

  listenToPicture() {
    this.svg.addEventListener('click', event => {
      if (!(event.target instanceof Element)) return;

      // A screen reader's click has no place.
      if (event.detail === 0) this.activate(this.partOf(event.target), event.target);
      else if (!this.viewport.wasDragged) this.activate(this.partAt(event), event.target);
    });
    this.svg.addEventListener('pointermove', event => {
      if (event.buttons === 0) this.svg.classList.toggle('pointing', this.partAt(event) !== undefined);
    });

    // On the document, since Chromium gives a tab stop to any shape that listens for focus.
    document.addEventListener('focusin', ({ target }) => {
      const part = target instanceof SVGElement && target.matches(':focus-visible') ? this.partOf(target) : undefined;
      if (part) this.viewport.reveal(part.shape.getBBox());
    });
  }

  listenToSearch() {
    const [box] = Diagram.all(document, '#search', HTMLInputElement);
    box.oninput = () => {
      if (!box.value.trim()) return this.close();
      const matches = findNodes(this.diagram.nodes, box.value);
      this.diagram.light(matches, []);
      this.panel.open(`${matches.length} found`, false);
      this.panel.list(matches, (row, node) => this.offer(row, node));
      if (matches.length > 0) this.bringIn(matches.slice(0, Panel.firstListed), matches[0], true);
    };
    box.onkeydown = event => {
      const best = event.key === 'Enter' && box.value.trim() ? findNodes(this.diagram.nodes, box.value).at(0) : undefined;
      if (best) this.showNode(best, true);
    };
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const { key, target } = event, step = 60;
    if (key === 'Escape') return this.close();
    if (!(target instanceof Element) || target.closest('input, aside') || event.ctrlKey || event.metaKey || event.altKey) return;

    const part = this.partOf(target), open = part && (() => this.activate(part, target));
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      'Enter': open,
      ' ': open,
      'ArrowLeft': () => this.viewport.moveBy(step, 0),
      'ArrowRight': () => this.viewport.moveBy(-step, 0),
      'ArrowUp': () => this.viewport.moveBy(0, step),
      'ArrowDown': () => this.viewport.moveBy(0, -step),
      '+': () => this.viewport.zoomBy(1.4),
      '=': () => this.viewport.zoomBy(1.4),
      '-': () => this.viewport.zoomBy(1 / 1.4),
      '0': () => this.viewport.fit(),
    };
    if (!actions[key]) return;
    event.preventDefault();
    actions[key]();
  }
}
