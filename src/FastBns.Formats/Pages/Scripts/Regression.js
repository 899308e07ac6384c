// The regressions of a network, as Networks/Regressions in the engine has them.

/** @param {number} value @param {number} low @param {number} high */
function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** The standard normal distribution function, by formula 26.2.17 of Abramowitz and Stegun. @param {number} score */
function normalBelow(score) {
  const t = 1 / (1 + 0.2316419 * Math.abs(score));
  const tail = normalDensity(score) * t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  return score < 0 ? tail : 1 - tail;
}

/** @param {number} score */
function normalDensity(score) {
  return Math.exp(-score * score / 2) / Math.sqrt(2 * Math.PI);
}

/** A rising cubic through some knots, which is straight beyond them. */
class RisingMap {
  /** Its slope where it was last asked. */
  slope = 1;

  /** @param {Scale} scale */
  constructor({ values, scores, slopes }) {
    this.values = values;
    this.scores = scores;
    this.slopes = slopes;
  }

  /** @param {number} value */
  scoreAt(value) {
    const { values, scores, slopes } = this, last = values.length - 1;
    if (value <= values[0] || value >= values[last]) {
      const end = value <= values[0] ? 0 : last;
      this.slope = slopes[end];
      return scores[end] + this.slope * (value - values[end]);
    }
    let piece = 0;
    while (value >= values[piece + 1]) piece++;
    return this.within(piece, value);
  }

  /** By Newton's method within a shrinking bracket. @param {number} score */
  valueAt(score) {
    const { values, scores, slopes } = this, last = values.length - 1;
    if (score <= scores[0] || score >= scores[last]) {
      const end = score <= scores[0] ? 0 : last;
      return values[end] + (score - scores[end]) / slopes[end];
    }
    let piece = 0;
    while (score >= scores[piece + 1]) piece++;
    const rise = scores[piece + 1] - scores[piece];
    let low = values[piece], high = values[piece + 1], value = low + (high - low) * (score - scores[piece]) / rise;
    for (let step = 0; step < 40; step++) {
      const miss = this.within(piece, value) - score;
      if (Math.abs(miss) < 1e-7 * rise) break;
      if (miss < 0) low = value;
      else high = value;
      value -= miss / this.slope;
      if (!(value > low && value < high)) value = (low + high) / 2;
    }
    return value;
  }

  /** @param {number} piece @param {number} value */
  within(piece, value) {
    const { values, scores, slopes } = this, width = values[piece + 1] - values[piece], t = (value - values[piece]) / width;
    const secant = (scores[piece + 1] - scores[piece]) / width;
    const square = 3 * secant - 2 * slopes[piece] - slopes[piece + 1], cube = slopes[piece] + slopes[piece + 1] - 2 * secant;
    this.slope = slopes[piece] + t * (2 * square + 3 * cube * t);
    return scores[piece] + width * t * (slopes[piece] + t * (square + cube * t));
  }
}

/** @param {Curve} curve @returns {OfDraw} */
function compileCurve({ parent, axis, spline }) {
  const node = Number(parent), map = new RisingMap(axis), first = axis.scores[0], last = axis.scores[axis.scores.length - 1];
  const margin = axis.scores.length === 1 ? Infinity : 0.15 * (last - first);
  /** @type {OfDraw} */
  const placeOf = draw => clamp(map.scoreAt(draw[node]), first - margin, last + margin);
  if (!spline) return placeOf;

  const { firstKnot, lastKnot, pieces } = spline, knots = pieces.length / 4 - 1, perStep = (knots - 1) / (lastKnot - firstKnot);
  return draw => {
    const steps = (placeOf(draw) - firstKnot) * perStep, piece = Math.floor(clamp(steps + 1, 0, knots));
    const t = steps - Math.max(0, piece - 1), at = 4 * piece;
    return pieces[at] + t * (pieces[at + 1] + t * (pieces[at + 2] + t * pieces[at + 3]));
  };
}

/** The number of the joint level of some categories, the last varying fastest. */
function combinationOf(/** @type {number[]} */ categories, /** @type {ModelNode[]} */ nodes, /** @type {Float64Array} */ draw) {
  let combination = 0;
  for (const node of categories) combination = combination * nodes[node].levels.length + draw[node];
  return combination;
}

/** @param {Predictor} predictor @param {ModelNode[]} nodes @returns {OfDraw} */
function compileSum({ intercept, terms }, nodes) {
  const addends = terms.map(({ coefficients, categories = [], curves = [] }) =>
    ({ coefficients, categories: categories.map(Number), curves: curves.map(compileCurve) }));
  return draw => {
    let sum = intercept;
    for (const { coefficients, categories, curves } of addends) {
      let product = coefficients[combinationOf(categories, nodes, draw)];
      for (const curve of curves) product *= curve(draw);
      sum += product;
    }
    return sum;
  };
}

/** A measurement's distribution given its parents. */
class MeasurementModel {
  /** @param {Measurement} stored @param {ModelNode[]} nodes */
  constructor(stored, nodes) {
    const { floor = -Infinity, ceiling = Infinity, leastLogSpread = 0, pile } = stored;
    const inset = stored.isWhole && ceiling - floor >= 2 ? 0.5 : 0;
    const logSpreadOf = stored.logSpread && compileSum(stored.logSpread, nodes), logitOf = pile && compileSum(pile.logit, nodes);
    this.floor = floor;
    this.ceiling = ceiling;
    this.floorEdge = floor + inset;
    this.ceilingEdge = ceiling - inset;
    this.pile = pile?.value ?? -Infinity;
    this.scale = new RisingMap(stored.scale);
    this.noise = stored.noise && new RisingMap(stored.noise);
    this.meanOf = compileSum(stored.mean, nodes);
    /** @type {OfDraw} */
    this.spreadOf = draw => stored.spread * (logSpreadOf ? Math.exp(clamp(logSpreadOf(draw), leastLogSpread, 0)) : 1);
    /** @type {OfDraw} */
    this.pileShareOf = draw => logitOf ? 1 / (1 + Math.exp(-clamp(logitOf(draw), -30, 30))) : 0;
  }

  /** @param {Float64Array} draw @param {number} share A uniform number. @param {number} score A standard normal one. */
  valueFor(draw, share, score) {
    if (share < this.pileShareOf(draw)) return this.pile;
    const value = this.scale.valueAt(this.meanOf(draw) + this.spreadOf(draw) * (this.noise?.valueAt(score) ?? score));
    if (value <= this.floorEdge) return this.floor;
    return value >= this.ceilingEdge ? this.ceiling : value;
  }

  /** The density of a value, or at a bound its probability. @param {Float64Array} draw @param {number} value */
  likelihoodOf(draw, value) {
    const pileShare = this.pileShareOf(draw), rest = (1 - pileShare) * this.likelihoodOfRest(draw, value);
    return value <= this.pile ? pileShare + (this.floor <= this.pile ? rest : 0) : rest;
  }

  /** @param {Float64Array} draw @param {number} value */
  likelihoodOfRest(draw, value) {
    if (this.floor === this.ceiling) return 1;
    const spread = this.spreadOf(draw);
    const noise = (this.scale.scoreAt(clamp(value, this.floorEdge, this.ceilingEdge)) - this.meanOf(draw)) / spread;
    const score = this.noise?.scoreAt(noise) ?? noise;
    if (value <= this.floor) return normalBelow(score);
    return value >= this.ceiling ? normalBelow(-score) : normalDensity(score) * this.scale.slope * (this.noise?.slope ?? 1) / spread;
  }
}
