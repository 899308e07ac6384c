/** The letters and digits of a text, without case or accents, in words. @param {string} text */
function wordsOf(text) {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().split(/[^\p{L}\p{N}]+/u).filter(word => word);
}

/**
 * The nodes whose names have every word, in any order, so that "residual sugar" finds residual_sugar and SugarResidual. The best is first.
 * @param {DiagramNode[]} nodes @param {string} text
 */
function findNodes(nodes, text) {
  const words = wordsOf(text), typed = text.trim().toLowerCase();
  /** @param {DiagramNode} node */
  const rankOf = ({ name }) => {
    const letters = wordsOf(name).join('');
    if (name.toLowerCase() === typed) return 0;
    if (words.length === 0) return name.toLowerCase().includes(typed) ? 1 : Infinity;
    if (letters.startsWith(words.join(''))) return 1;
    return words.every(word => letters.includes(word)) ? 2 : Infinity;
  };
  return nodes
    .map(node => ({ node, rank: rankOf(node) }))
    .filter(match => match.rank < Infinity)
    .sort((a, b) => a.rank - b.rank || a.node.name.length - b.node.name.length)
    .map(match => match.node);
}
