/** What an answer owes to the losses of fitting. It follows the engine's Caveats, and warns in some cases that the engine can rule out. */
class Caveats {
  static leastEmptyShare = 0.05;

  /** @param {Model} model @param {string[]} names */
  constructor(model, names) {
    this.model = model;
    this.names = names;
  }

  /** @param {Findings} findings @param {Belief[]} beliefs */
  of(findings, beliefs) {
    const { cautions, undirected, shaped, nodes, order } = this.model;
    /** @param {number} node */
    const isSet = node => findings[node]?.isSet === true;

    /** The set nodes, and all that they act on. @type {Set<number>} */
    const moved = new Set();
    for (const node of order) {
      if (isSet(node) || nodes[node].parents.some(parent => moved.has(parent))) moved.add(node);
    }

    const hasFindings = findings.some(finding => finding);
    const open = undirected.filter(([a, b]) => isSet(a) !== isSet(b) || (hasFindings && (this.meets(a, b) || this.meets(b, a))));
    const byShape = shaped.filter(([a, b]) => (moved.has(a) && !isSet(b)) || (moved.has(b) && !isSet(a)));
    const binned = order.filter(node => isSet(node) && nodes[node].parents.some(parent => nodes[parent].isBinned));
    return [
      ...cautions,
      this.say(open.map(([a, b]) => `${this.names[a]} \u2014 ${this.names[b]}`), list =>
        `These numbers depend on the direction of ${list}, which the data left open. With the other direction they would differ.`),
      this.say(byShape.map(([a, b]) => `${this.names[a]} \u2192 ${this.names[b]}`), list =>
        `These numbers rest on ${list}, directed by the shape of the data alone, which is right about two times in three.`),
      this.say(binned.map(node => this.names[node]), list =>
        `The network knows a cause of ${list} only by ranges, so some of that cause's influence may pass for the effect.`),
      this.say(this.guessed(findings, beliefs), list =>
        `These numbers rest on combinations of parents that had no rows, for ${list}. The network can only guess there.`),
      this.say(this.beyondData(findings), list => `The data had no value as far out as ${list}, so these numbers are a guess.`),
    ].filter(sentence => sentence);
  }

  /** Whether an arrow meets another from a node that its tail is not joined to. @param {number} from @param {number} to */
  meets(from, to) {
    const { nodes } = this.model, { parents } = nodes[to];
    return parents.includes(from)
      && parents.some(other => other !== from && !nodes[from].parents.includes(other) && !nodes[other].parents.includes(from));
  }

  /** @param {Findings} findings @param {Belief[]} beliefs */
  guessed(findings, beliefs) {
    /** @param {number} node */
    const isKnown = node => findings[node]?.value !== undefined;
    const used = this.model.order.filter(node =>
      beliefs[node].emptyShare > 0 && !findings[node]?.isSet && ![node, ...this.model.nodes[node].parents].every(isKnown));
    const total = used.reduce((sum, node) => sum + beliefs[node].emptyShare, 0);
    used.sort((a, b) => beliefs[b].emptyShare - beliefs[a].emptyShare);
    return total < Caveats.leastEmptyShare ? [] : used.map(node => {
      const percent = Math.round(100 * beliefs[node].emptyShare);
      return `${this.names[node]} (${percent || 'under 1'}% of the answer)`;
    });
  }

  /** @param {Findings} findings */
  beyondData(findings) {
    return findings.flatMap((finding, node) => {
      const [low, high] = this.model.nodes[node].trainingRange ?? [-Infinity, Infinity], value = finding?.value;
      return value !== undefined && (value < low || value > high) ? [`${this.names[node]} = ${value}`] : [];
    });
  }

  /** @param {string[]} items @param {(list: string) => string} sentenceOf */
  say(items, sentenceOf) {
    const most = 4, rest = items.length > most ? ` and ${items.length - most} more` : '';
    return items.length === 0 ? '' : sentenceOf(items.slice(0, most).join(', ') + rest);
  }
}
