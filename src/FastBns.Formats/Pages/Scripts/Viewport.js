/** Which part of the picture is on the screen. A point of the picture is shown at scale * (point + pan). */
class Viewport {
  // The scales below which names cannot be read, at which they can, and above which they are clumsy.
  static illegible = 0.5;
  static readable = 0.95;
  static roomy = 1.3;
  static margin = 16;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    const { width, height } = svg.viewBox.baseVal;
    this.svg = svg;
    this.whole = { x: 0, y: 0, width, height };
    this.scene = document.createElementNS('http://www.w3.org/2000/svg', 'g');
    this.scene.append(...svg.querySelectorAll(':scope > g'));
    svg.append(this.scene);
    svg.removeAttribute('viewBox');

    /** Where each finger or button went down. @type {Map<number, Point>} */
    this.pointers = new Map();
    this.wasDragged = false;
    this.isFitted = true;

    const scale = this.scaleFor(this.whole), start = this.panFor(this.whole, scale);
    this.listen();
    this.panzoom = Panzoom(this.scene, {
      canvas: true,
      cursor: '',
      minScale: Math.min(scale / 4, 0.1),
      maxScale: 4,
      startScale: scale,
      startX: start.x,
      startY: start.y,
      handleStartEvent: () => {},
      setTransform: () => this.paint(),
    });
    this.fit();
    addEventListener('resize', () => this.isFitted && this.fit());
  }

  get scale() {
    return this.panzoom.getScale();
  }

  fit() {
    this.centre(this.whole, this.scaleFor(this.whole));
    this.isFitted = true;
  }

  /** Fits the picture again if it was fitted, and has lost so much room that some of it is hidden. */
  keepWhole() {
    if (this.isFitted && this.scene.getBoundingClientRect().bottom > this.svg.getBoundingClientRect().bottom) this.fit();
  }

  /** Shows all of a box if its names can then be read, and else the part that matters most. @param {Box} box @param {Box} core */
  frame(box, core) {
    const scale = this.scaleFor(box);
    if (scale >= Viewport.readable) this.centre(box, scale);
    else this.centre(core, Viewport.readable);
  }

  /** Moves no more than it takes to have a box on the screen. @param {Box} box */
  reveal(box) {
    const { x, y } = this.panzoom.getPan(), margin = Viewport.margin / this.scale;
    const { width, height } = this.svg.getBoundingClientRect();
    /** @type {(start: number, length: number, room: number) => number} */
    const shift = (start, length, room) => Math.min(Math.max(0, Math.min(margin - start, room - margin - start - length)),
      Math.max(margin - start, room - margin - start - length));
    const across = shift(box.x + x, box.width, width / this.scale), down = shift(box.y + y, box.height, height / this.scale);
    if (across || down) this.moveBy(across * this.scale, down * this.scale);
  }

  /** In pixels of the screen. @param {number} across @param {number} down */
  moveBy(across, down) {
    const { x, y } = this.panzoom.getPan();
    this.panzoom.pan(x + across / this.scale, y + down / this.scale);
    this.isFitted = false;
    this.paint();
  }

  /** @param {number} factor @param {{ clientX: number, clientY: number }} [around] The middle, unless it is given. */
  zoomBy(factor, around) {
    const { x, y, width, height } = this.svg.getBoundingClientRect();
    this.panzoom.zoomToPoint(this.scale * factor, around ?? { clientX: x + width / 2, clientY: y + height / 2 });
    this.isFitted = false;
    this.paint();
  }

  /** @param {MouseEvent} event @returns {Point} */
  pointOf(event) {
    const frame = this.svg.getBoundingClientRect(), pan = this.panzoom.getPan();
    return { x: (event.clientX - frame.x) / this.scale - pan.x, y: (event.clientY - frame.y) / this.scale - pan.y };
  }

  /** @param {Box} box */
  scaleFor(box) {
    const { width, height } = this.svg.getBoundingClientRect(), margins = 2 * Viewport.margin;
    return Math.min(Math.max(width - margins, 1) / box.width, Math.max(height - margins, 1) / box.height, Viewport.roomy);
  }

  /** @param {Box} box @param {number} scale @returns {Point} */
  panFor(box, scale) {
    const { width, height } = this.svg.getBoundingClientRect();
    return { x: (width / scale - box.width) / 2 - box.x, y: (height / scale - box.height) / 2 - box.y };
  }

  /** @param {Box} box @param {number} scale */
  centre(box, scale) {
    this.panzoom.zoom(scale);
    const { x, y } = this.panFor(box, this.scale);
    this.panzoom.pan(x, y);
    this.isFitted = false;
    this.paint();
  }

  paint() {
    const { x, y } = this.panzoom.getPan();
    this.scene.setAttribute('transform', `scale(${this.scale}) translate(${x} ${y})`);
  }

  listen() {
    this.svg.addEventListener('wheel', event => {
      event.preventDefault();

      // A pinch on a touchpad arrives as a slow wheel with Ctrl.
      this.zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015) * (event.ctrlKey ? 5 : 1)), event);
    }, { passive: false });
    this.svg.addEventListener('pointerdown', event => this.press(event));
    document.addEventListener('pointermove', event => {
      const start = this.pointers.get(event.pointerId), slack = event.pointerType === 'touch' ? 10 : 4;
      if (start && Math.hypot(event.clientX - start.x, event.clientY - start.y) > slack) {
        this.wasDragged = true;
        this.isFitted = false;
      }
    });
    for (const type of /** @type {const} */ (['pointerup', 'pointercancel'])) {
      document.addEventListener(type, event => this.pointers.delete(event.pointerId));
    }
  }

  /** @param {PointerEvent} event */
  press(event) {
    if (event.isPrimary) this.pointers.clear();
    this.pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    const [first, second] = this.pointers.values();
    this.wasDragged = second !== undefined;

    // Panzoom adds step / 80 to the scale for each pixel of a pinch. With this step, the picture keeps under the fingers at any scale.
    if (second) this.panzoom.setOptions({ step: 80 * this.scale / Math.max(Math.hypot(first.x - second.x, first.y - second.y), 20) });
  }
}
