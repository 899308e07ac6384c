// A page's scripts are joined into one, so they share these types and each other's names.

/** The part of Vendor/panzoom.min.js that is used. */
declare function Panzoom(element: Element, options: object): {
  getPan(): Point;
  getScale(): number;
  pan(x: number, y: number): void;
  zoom(scale: number): void;
  zoomToPoint(scale: number, point: { clientX: number; clientY: number }): void;
  setOptions(options: object): void;
};

type Point = { x: number; y: number };
type Box = Point & { width: number; height: number };

type DiagramNode = { number: number; name: string; shape: SVGGElement; handle: SVGElement; edges: DiagramEdge[] };
type DiagramEdge = { number: number; shape: SVGPathElement; from: DiagramNode; to: DiagramNode; title: string; points?: Point[] };

// These mirror LiveModel.cs and the stored regressions. A parent in a term is its node's number, as text.
type Model = { nodes: ModelNode[]; order: number[]; cliques?: number[][]; undirected: number[][]; shaped: number[][]; cautions: string[] };
type ModelNode = {
  levels: string[];
  parents: number[];
  firstShares: number[];
  table?: number[];
  logits?: Predictor[];
  measurement?: Measurement;
  bins?: NumberRange[];
  typical?: number[];
  trainingRange?: number[];
  isBinned: boolean;
  emptyCombinations?: number[];
  finding?: Finding;
};
type Finding = { isSet: boolean; text: string; value?: number; weights?: number[]; ranges?: NumberRange[] };
type Findings = (Finding | undefined)[];
type NumberRange = { low?: number; high?: number; includesLow: boolean; includesHigh: boolean };
type Scale = { values: number[]; scores: number[]; slopes: number[] };
type Spline = { firstKnot: number; lastKnot: number; pieces: number[] };
type Curve = { parent: string; axis: Scale; spline?: Spline };
type Predictor = { intercept: number; terms: { coefficients: number[]; categories?: string[]; curves?: Curve[] }[] };
type Measurement = {
  scale: Scale;
  mean: Predictor;
  spread: number;
  logSpread?: Predictor;
  leastLogSpread?: number;
  noise?: Scale;
  floor?: number;
  ceiling?: number;
  isWhole: boolean;
  pile?: { value: number; logit: Predictor };
};

/** A function of one draw, which has each node's number or level. */
type OfDraw = (draw: Float64Array) => number;

/** The weights of a node's draws so far, with their running mean and sum of squares. */
type Tally = { levels: Float64Array; empty: number; mean: number; squares: number };

/** For each node, the probabilities of its levels, and the share of the answer that rests on combinations of parents without rows. */
type Belief = { shares: ArrayLike<number>; emptyShare: number; mean?: number; deviation?: number };

/** It has no beliefs if the findings are impossible or too rare. Only a sampled one has draws. */
type Answer = { beliefs?: Belief[]; draws?: number; usefulDraws?: number };
