/** Exact answers for a network of tables, by passing messages between cliques (Jensen, Lauritzen and Olesen, 1990). */
class JunctionTree {
  /** @param {ModelNode[]} nodes @param {number[][]} cliques Each with its own node first, in the order of elimination. */
  constructor(nodes, cliques) {
    const rankOf = new Int32Array(nodes.length);
    cliques.forEach(([node], rank) => rankOf[node] = rank);
    /** @type {(members: number[]) => number} */
    const firstOf = members => Math.min(...members.map(node => rankOf[node]));
    this.nodes = nodes;
    this.cliques = cliques.map(members => ({
      members,
      separator: members.slice(1),
      parent: members.length > 1 ? firstOf(members.slice(1)) : -1,
      cells: this.cellsOf(members),
      /** The nodes whose tables it holds. @type {number[]} */
      owned: [],
    }));
    nodes.forEach((_, node) => this.cliques[firstOf(this.familyOf(node))].owned.push(node));
    this.offsets = new Int32Array(this.cliques.reduce((most, clique) => Math.max(most, clique.cells), 1));
  }

  /** @param {Findings} findings @returns {Answer} */
  answer(findings) {
    const weights = this.cliques.map(clique => new Float64Array(clique.cells).fill(1));
    /** @type {Float64Array[]} */
    const messages = [];
    for (const [rank, { members, separator, parent, owned }] of this.cliques.entries()) {
      for (const node of owned) {
        // Setting a node cuts it from its parents, so only its finding is left.
        if (!findings[node]?.isSet) this.multiply(weights[rank], members, this.nodes[node].table ?? [], this.familyOf(node));
        const finding = findings[node];
        if (finding) this.multiply(weights[rank], members, levelWeightsOf(finding, this.nodes[node]), [node]);
      }
      messages[rank] = this.sumTo(weights[rank], members, separator);
      if (!messages[rank].some(weight => weight > 0)) return {};
      if (parent >= 0) this.multiply(weights[parent], this.cliques[parent].members, messages[rank], separator);
    }

    /** @type {Belief[]} */
    const beliefs = [];
    for (const [rank, { members, separator, parent, owned }] of [...this.cliques.entries()].reverse()) {
      if (parent >= 0) {
        const known = this.sumTo(weights[parent], this.cliques[parent].members, separator), sent = messages[rank];
        this.multiply(weights[rank], members, known.map((weight, cell) => sent[cell] > 0 ? weight / sent[cell] : 0), separator);
      }
      for (const node of owned) beliefs[node] = this.beliefOf(node, weights[rank], members);
    }
    return { beliefs };
  }

  /** @param {number} node @param {Float64Array} weights @param {number[]} members @returns {Belief} */
  beliefOf(node, weights, members) {
    const { parents, emptyCombinations } = this.nodes[node];
    const sums = this.sumTo(weights, members, [node]), total = sums.reduce((a, b) => a + b);
    const ofParents = emptyCombinations ? this.sumTo(weights, members, parents) : [];
    const empty = (emptyCombinations ?? []).reduce((sum, combination) => sum + ofParents[combination], 0);
    return { shares: sums.map(sum => sum / total), emptyShare: empty / total };
  }

  /** @param {number} node */
  familyOf(node) {
    return [...this.nodes[node].parents, node];
  }

  /** @param {number[]} members */
  cellsOf(members) {
    return members.reduce((cells, node) => cells * this.nodes[node].levels.length, 1);
  }

  /** For each cell of a table, its cell in a table over some of its nodes. The last node of each varies fastest. */
  offsetsOf(/** @type {number[]} */ members, /** @type {number[]} */ part) {
    const offsets = this.offsets;
    let filled = 1;
    offsets[0] = 0;
    for (const node of [...members].reverse()) {
      const place = part.indexOf(node), stride = place < 0 ? 0 : this.cellsOf(part.slice(place + 1));
      const end = filled * this.nodes[node].levels.length;
      for (let cell = filled; cell < end; cell++) offsets[cell] = offsets[cell - filled] + stride;
      filled = end;
    }
    return offsets;
  }

  /** @param {Float64Array} weights @param {number[]} members @param {ArrayLike<number>} factor @param {number[]} part */
  multiply(weights, members, factor, part) {
    const offsets = this.offsetsOf(members, part);
    let most = 0;
    for (let cell = 0; cell < weights.length; cell++) {
      weights[cell] *= factor[offsets[cell]];
      if (weights[cell] > most) most = weights[cell];
    }

    // Only ratios matter, and a long product would leave the range of a number.
    if (most === 0 || (most > 1e-30 && most < 1e30)) return;
    for (let cell = 0; cell < weights.length; cell++) weights[cell] /= most;
  }

  /** @param {Float64Array} weights @param {number[]} members @param {number[]} part */
  sumTo(weights, members, part) {
    const offsets = this.offsetsOf(members, part), sums = new Float64Array(this.cellsOf(part));
    for (let cell = 0; cell < weights.length; cell++) sums[offsets[cell]] += weights[cell];
    return sums;
  }
}

/** For each level of a category, the share of it that a finding allows. @param {Finding} finding @param {ModelNode} node */
function levelWeightsOf(finding, node) {
  return finding.weights ?? node.levels.map((_, level) => Number(level === finding.value));
}
