/** Keeps what the reader has observed or set, and makes every bar follow. */
class NetworkPage {
  constructor() {
    /** @type {Model} */
    this.model = JSON.parse(elementOf('model').textContent ?? '');
    this.viewer = new Viewer();
    this.names = this.viewer.diagram.nodes.map(node => node.name);
    this.bars = this.viewer.diagram.nodes.map(node => new Bars(node, this.model.nodes[node.number].levels));
    this.caveats = new Caveats(this.model, this.names);
    this.solver = this.model.cliques ? new JunctionTree(this.model.nodes, this.model.cliques) : new Sampler(this.model);

    /** @type {Findings} */
    this.findings = this.model.nodes.map(node => node.finding);

    /** The engine's own answer, which comes back with its question. */
    this.first = {
      question: JSON.stringify(this.findings),
      status: elementOf('status').textContent ?? '',
      warnings: [...document.querySelectorAll('.warning')].map(warning => warning.textContent ?? ''),
    };

    /** A later question stops the sampling of an earlier one. */
    this.asked = 0;

    /** @type {Answer | undefined} */
    this.answer = undefined;

    /** Brings the open panel up to date. */
    this.refreshPanel = () => {};

    this.viewer.svg.classList.add('live');
    this.viewer.claimsClick = target => this.click(target);
    this.viewer.describe = node => this.addControls(node.number);
    this.update();
    this.viewer.viewport.fit();
  }

  /** @param {Element} target */
  click(target) {
    for (const [node, bars] of this.bars.entries()) {
      const level = bars.rows.find(row => row.shape.contains(target))?.level;
      if (level === undefined) continue;

      // A faded bar would hide the answer.
      this.viewer.diagram.light([], []);
      this.toggle(node, level, document.querySelector('input[value="set"]:checked') !== null);

      // A finger on bars too small to read may have hit another level than it meant.
      const { viewport } = this.viewer, box = bars.node.shape.getBBox();
      if (viewport.scale < Viewport.illegible && matchMedia('(pointer: coarse)').matches) viewport.frame(box, box);
      return true;
    }
    return false;
  }

  /** @param {number} node @param {number} level @param {boolean} isSet @returns {Finding} */
  findingOf(node, level, isSet) {
    const { levels, bins, typical } = this.model.nodes[node];
    if (!bins || !typical) return { isSet, text: `= ${levels[level]}`, value: level };
    return isSet ? { isSet, text: `= ${typical[level]}`, value: typical[level] } : { isSet, text: levels[level], ranges: [bins[level]] };
  }

  /** @param {number} node @param {number} level @param {boolean} isSet */
  isChosen(node, level, isSet) {
    const own = this.findings[node], wanted = this.findingOf(node, level, isSet);
    return own?.isSet === isSet && own.value === wanted.value && JSON.stringify(own.ranges) === JSON.stringify(wanted.ranges);
  }

  /** @param {number} node @param {number} level @param {boolean} isSet */
  toggle(node, level, isSet) {
    this.change(node, this.isChosen(node, level, isSet) ? undefined : this.findingOf(node, level, isSet));
  }

  /** @param {number} node @param {Finding | undefined} finding */
  change(node, finding) {
    this.findings[node] = finding;
    this.update();
  }

  async update() {
    const turn = ++this.asked, findings = [...this.findings], svg = this.viewer.svg;
    this.showFindings();
    if (JSON.stringify(findings) === this.first.question) {
      this.answer = undefined;
      this.bars.forEach(bars => bars.showFirst());
      return this.finish(this.first.status, this.first.warnings);
    }

    svg.setAttribute('aria-busy', 'true');
    let answer;
    if (this.solver instanceof JunctionTree) {
      answer = this.solver.answer(findings);
    } else {
      elementOf('status').textContent = 'Sampling\u2026';
      const steps = this.solver.answer(findings);
      let step = steps.next();
      for (; !step.done; step = steps.next()) {
        await new Promise(resume => setTimeout(resume));
        if (turn !== this.asked) return;
      }
      answer = step.value;
    }
    this.show(answer, findings);
  }

  /** @param {Answer} answer @param {Findings} findings */
  show(answer, findings) {
    const { beliefs, draws, usefulDraws = 0 } = answer, count = draws?.toLocaleString('en');
    this.answer = answer;
    this.bars.forEach((bars, node) => bars.showBelief(beliefs?.[node], findings[node], draws !== undefined));
    if (beliefs) {
      // Twice the standard error of a bar at 50%.
      const points = (100 / Math.sqrt(usefulDraws)).toFixed(1);
      this.finish(count ? `Sampled from ${count} draws, so a bar may be off by ${points} points.` : '', this.caveats.of(findings, beliefs));
    } else {
      const reason = count
        ? `What is observed is impossible, or too rare for this page: about ${Math.round(usefulDraws)} of its ${count} draws fit it.`
        : 'The network gives probability zero to what is observed, so it has no answer.';
      this.finish('No answer.', [`${reason} Take one of the findings back.`]);
    }
  }

  /** @param {string} status @param {string[]} warnings */
  finish(status, warnings) {
    const frame = elementOf('warnings'), [summary, list] = frame.children;
    elementOf('status').textContent = status;
    frame.hidden = warnings.length === 0;
    summary.textContent = `${warnings.length} warning${warnings.length === 1 ? '' : 's'}`;
    list.replaceChildren();
    warnings.forEach(warning => addTo(list, 'p', warning).className = 'warning');
    this.refreshPanel();
    if (this.viewer.panel.frame.hidden) this.viewer.viewport.keepWhole();
    this.viewer.svg.setAttribute('aria-busy', 'false');
  }

  showFindings() {
    const list = elementOf('findings'), hadFocus = list.contains(document.activeElement);
    list.replaceChildren();
    this.findings.forEach((finding, node) => {
      this.bars[node].showFinding(finding, level => this.isChosen(node, level, false) || this.isChosen(node, level, true));
      if (!finding) return;
      const text = `${finding.isSet ? 'Set' : 'Observed'}: ${this.names[node]} ${finding.text}`;
      const button = addButton(list, `${text} \u00D7`, () => this.change(node, undefined), `${text}. Take it back`);
      button.className = finding.isSet ? 'set' : 'observed';
    });
    if (list.children.length === 0) addTo(list, 'span', 'Nothing is observed or set.');
    else addButton(list, 'Clear all', () => this.clear()).id = 'clear';
    if (hadFocus) (list.querySelector('button') ?? Diagram.all(document, '#question input:checked', HTMLElement)[0]).focus();
  }

  clear() {
    this.findings.fill(undefined);
    this.update();
  }

  /** The panel has every level, also those that the box leaves out, and for a measurement any number. @param {number} node */
  addControls(node) {
    const { panel, diagram } = this.viewer, { levels, measurement } = this.model.nodes[node], name = this.names[node];
    const /** @type {(() => void)[]} */ refreshers = [], /** @type {[string, boolean][]} */ ways = [['Observe', false], ['Set', true]];
    panel.list([...levels.keys()], (row, level) => {
      const label = addTo(row, 'span');
      const buttons = ways.map(([verb, isSet]) => addButton(row, verb, () => {
        diagram.light([], []);
        this.toggle(node, level, isSet);
      }, `${verb} ${name}, ${levels[level]}`));
      const refresh = () => {
        setText(label, `${levels[level]}: ${this.percentOf(node, level)}`);
        buttons.forEach((button, way) => button.setAttribute('aria-pressed', String(this.isChosen(node, level, ways[way][1]))));
      };
      refreshers.push(refresh);
      refresh();
    });
    this.refreshPanel = () => refreshers.forEach(refresh => refresh());
    if (!measurement) return;

    panel.list([name], row => {
      const box = row.appendChild(Object.assign(document.createElement('input'), { type: 'number', step: 'any', required: true }));
      box.placeholder = 'A number';
      box.setAttribute('aria-label', `A number for ${name}`);
      ways.forEach(([verb, isSet]) => addButton(row, verb, () => {
        if (!box.reportValidity()) return;
        diagram.light([], []);
        this.change(node, { isSet, text: `= ${box.valueAsNumber}`, value: box.valueAsNumber });
      }, `${verb} ${name} at that number`));
    });
  }

  /** @param {number} node @param {number} level */
  percentOf(node, level) {
    const shown = this.bars[node].rows.find(row => row.level === level);
    const share = (this.answer ? this.answer.beliefs?.[node].shares : this.model.nodes[node].firstShares)?.[level];
    return shown?.percent.textContent ?? (share === undefined ? '?' : percentText(share, this.answer?.draws ? 0 : 1));
  }
}

new NetworkPage();
