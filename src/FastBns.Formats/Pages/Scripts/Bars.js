/** With four digits, or all those before the point. @param {number} value */
function roundedText(value) {
  return String(Math.abs(value) >= 1000 && Math.abs(value) < 1e15 ? Math.round(value) : Number(value.toPrecision(4)));
}

/** Rounded, but never to none or to all. @param {number} share @param {number} decimals */
function percentText(share, decimals) {
  const step = 10 ** -decimals, percent = 100 * share;
  if (share > 0 && percent < step / 2) return `<${step.toFixed(decimals)}%`;
  if (share < 1 - 1e-12 && percent >= 100 - step / 2) return `>${(100 - step).toFixed(decimals)}%`;
  return `${percent.toFixed(decimals)}%`;
}

/** The bars of one node, which NetworkBars.cs drew. */
class Bars {
  /** @param {DiagramNode} node @param {string[]} levels */
  constructor(node, levels) {
    this.node = node;
    this.levels = levels;
    this.caption = node.shape.querySelector('.caption');
    this.rows = Diagram.all(node.shape, '.bar', SVGGElement).map(shape => {
      const level = shape.dataset.level === undefined ? undefined : Number(shape.dataset.level);
      const [title, track, filled, percent] = Diagram.all(shape, 'title, .track, .filled, .percent', SVGElement);
      const label = level === undefined ? shape.querySelector('text')?.textContent ?? '' : levels[level];
      Diagram.makeButton(shape, label);
      return { shape, level, label, title, filled, percent, width: Number(track.getAttribute('width')) };
    });

    /** What the page was written with. */
    this.first = { shares: this.rows.map(row => Number(row.shape.dataset.share)), caption: this.caption?.textContent ?? '' };
  }

  /** @param {Finding | undefined} finding @param {(level: number) => boolean} isChosen */
  showFinding(finding, isChosen) {
    if (finding) this.node.shape.dataset.state = finding.isSet ? 'set' : 'observed';
    else delete this.node.shape.dataset.state;
    for (const edge of this.node.edges.filter(each => each.to === this.node)) {
      edge.shape.toggleAttribute('data-cut', finding?.isSet === true);
    }
    for (const { shape, level } of this.rows) {
      if (level !== undefined) shape.setAttribute('aria-pressed', String(isChosen(level)));
    }
  }

  showFirst() {
    this.draw(this.first.shares, this.first.caption, share => percentText(share, 1));
  }

  /** @param {Belief | undefined} belief @param {Finding | undefined} finding @param {boolean} isSampled */
  showBelief(belief, finding, isSampled) {
    if (!belief) return this.draw(this.rows.map(() => NaN), '', () => '?');

    const named = new Set(this.rows.map(row => row.level));
    const rest = this.levels.reduce((sum, _, level) => sum + (named.has(level) ? 0 : belief.shares[level]), 0);
    const caption = finding?.value !== undefined
      ? finding.text
      : `mean ${roundedText(belief.mean ?? 0)}, sd ${roundedText(belief.deviation ?? 0)}`;

    // Draws cannot show that a level is impossible or certain.
    const least = isSampled && !finding ? 1e-9 : 0;
    const shares = this.rows.map(({ level }) => level === undefined ? rest : belief.shares[level]);
    this.draw(shares, caption, share => percentText(clamp(share, least, 1 - least), isSampled ? 0 : 1));
  }

  /** @param {number[]} shares @param {string} caption @param {(share: number) => string} textOf */
  draw(shares, caption, textOf) {
    if (this.caption) this.caption.textContent = caption;
    this.rows.forEach((row, place) => {
      const share = shares[place], text = textOf(share);
      row.shape.dataset.share = String(share);
      row.filled.setAttribute('width', String((share || 0) * row.width));
      row.percent.textContent = text;
      row.title.textContent = `${row.label}: ${Number.isNaN(share) ? 'no answer' : Number(share.toPrecision(6))}`;
      row.shape.setAttribute('aria-label', `${this.node.name}, ${row.label}: ${text}`);
    });
  }
}
