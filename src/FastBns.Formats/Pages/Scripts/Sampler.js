/** @param {NumberRange} range @param {number} value */
function contains({ low = -Infinity, high = Infinity, includesLow, includesHigh }, value) {
  return (includesLow ? value >= low : value > low) && (includesHigh ? value <= high : value < high);
}

/**
 * A uniform number that depends on nothing but its place. So an answer is the same every time, and setting a node leaves the draws of
 * its causes as they were. The mixing is that of MurmurHash3.
 * @param {number} draw @param {number} stream
 */
function uniformAt(draw, stream) {
  /** @param {number} bits */
  const mix = bits => {
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return bits ^ (bits >>> 16);
  };
  return ((mix(mix(draw + 1) + Math.imul(stream + 1, 0x9e3779b9)) >>> 0) + 0.5) / 2 ** 32;
}

/** Estimates answers by likelihood weighting: draws from the network, each weighted by how well it explains what is observed. */
class Sampler {
  // Draws are useful as far as their weights are even (Kish's effective sample size).
  static enoughDraws = 40_000;
  static fewestDraws = 100;
  static mostValues = 12_000_000;

  /** @param {Model} model */
  constructor({ nodes, order }) {
    this.nodes = nodes;
    this.order = order;
    this.draw = new Float64Array(nodes.length);
    this.measurements = nodes.map(node => node.measurement && new MeasurementModel(node.measurement, nodes));
    this.logits = nodes.map(node => node.logits?.map(logit => compileSum(logit, nodes)));
    this.empty = nodes.map(node => node.emptyCombinations && new Set(node.emptyCombinations));
    this.shares = new Float64Array(nodes.reduce((most, node) => Math.max(most, node.levels.length), 1));
  }

  /** It pauses now and then, so that the page can take clicks. @param {Findings} findings @returns {Generator<void, Answer>} */
  *answer(findings) {
    const allowed = findings.map((finding, node) => finding && levelWeightsOf(finding, this.nodes[node]));
    const tallies = this.nodes.map(node => ({ levels: new Float64Array(node.levels.length), empty: 0, mean: 0, squares: 0 }));
    const mostDraws = Math.max(10_000, Sampler.mostValues / this.nodes.length), pause = Math.ceil(100_000 / this.nodes.length);
    let draws = 0, total = 0, squares = 0, usefulDraws = 0;
    while (draws < mostDraws && usefulDraws < Sampler.enoughDraws) {
      const weight = this.drawAll(draws++, findings, allowed);
      if (weight * weight > 0) {
        total += weight;
        squares += weight * weight;
        usefulDraws = total / squares * total;
        this.count(tallies, weight, total);
      }
      if (draws % pause === 0) yield;
    }
    if (usefulDraws < Sampler.fewestDraws) return { draws, usefulDraws };

    const beliefs = tallies.map((tally, node) => ({
      shares: tally.levels.map(weight => weight / total),
      emptyShare: tally.empty / total,
      ...this.measurements[node] && { mean: tally.mean, deviation: Math.sqrt(tally.squares / total) },
    }));
    return { beliefs, draws, usefulDraws };
  }

  /** Returns the draw's weight. @param {number} number @param {Findings} findings @param {(number[] | undefined)[]} allowed */
  drawAll(number, findings, allowed) {
    let weight = 1;
    for (const node of this.order) {
      const finding = findings[node], measurement = this.measurements[node];
      if (finding?.isSet) this.draw[node] = finding.value ?? 0;
      else if (measurement) weight *= this.drawNumber(number, node, measurement, finding);
      else weight *= this.drawLevel(number, node, allowed[node]);
      if (weight === 0) break;
    }
    return weight;
  }

  /** @param {number} number @param {number} node @param {MeasurementModel} model @param {Finding | undefined} finding */
  drawNumber(number, node, model, finding) {
    if (finding?.value !== undefined) {
      this.draw[node] = finding.value;
      return model.likelihoodOf(this.draw, finding.value);
    }
    const score = Math.sqrt(-2 * Math.log(uniformAt(number, 3 * node + 1))) * Math.cos(2 * Math.PI * uniformAt(number, 3 * node + 2));
    const value = this.draw[node] = model.valueFor(this.draw, uniformAt(number, 3 * node), score);
    return Number(finding?.ranges?.some(range => contains(range, value)) ?? true);
  }

  /** @param {number} number @param {number} node @param {number[] | undefined} allowed */
  drawLevel(number, node, allowed) {
    const shares = this.sharesOf(node), count = this.nodes[node].levels.length;
    let total = 0;
    for (let level = 0; level < count; level++) total += shares[level] *= allowed?.[level] ?? 1;
    let level = 0;
    for (let left = uniformAt(number, 3 * node) * total; level < count - 1 && left >= shares[level]; level++) left -= shares[level];
    this.draw[node] = level;
    return allowed ? total : 1;
  }

  /** Of a category's levels given its parents. @param {number} node */
  sharesOf(node) {
    const { levels, parents, table = [] } = this.nodes[node], logits = this.logits[node], shares = this.shares;
    if (!logits) {
      const start = combinationOf(parents, this.nodes, this.draw) * levels.length;
      for (let level = 0; level < levels.length; level++) shares[level] = table[start + level];
      return shares;
    }
    let most = -Infinity, total = 0;
    logits.forEach((logit, level) => most = Math.max(most, shares[level] = logit(this.draw)));
    logits.forEach((_, level) => total += shares[level] = Math.exp(shares[level] - most));
    logits.forEach((_, level) => shares[level] /= total);
    return shares;
  }

  /** @param {Tally[]} tallies @param {number} weight @param {number} total */
  count(tallies, weight, total) {
    for (let node = 0; node < tallies.length; node++) {
      const { bins, parents } = this.nodes[node], tally = tallies[node], value = this.draw[node];
      tally.levels[bins ? bins.findIndex(bin => contains(bin, value)) : value] += weight;
      if (this.empty[node]?.has(combinationOf(parents, this.nodes, this.draw))) tally.empty += weight;
      const step = value - tally.mean;
      tally.mean += step * weight / total;
      tally.squares += weight * step * (value - tally.mean);
    }
  }
}
