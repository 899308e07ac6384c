/** @param {string} id */
function elementOf(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page lacks its ${id}.`);
  return element;
}

/**
 * Text is never parsed, so a name cannot become markup. Page.cs says why some of it is isolated.
 * @param {Element} element @param {string} text
 */
function setText(element, text) {
  const letter = '[\\u0590-\\u08FF\\uFB1D-\\uFDFF\\uFE70-\\uFEFC]';
  const pieces = text.split(new RegExp(`(${letter}(?:[ _.-]?(?:${letter}|\\d))*)`));
  element.replaceChildren(...pieces.map((piece, place) =>
    place % 2 === 0 ? piece : Object.assign(document.createElement('bdi'), { textContent: piece })));
}

/** @param {Element} parent @param {string} tag @param {string} [text] */
function addTo(parent, tag, text = '') {
  const element = parent.appendChild(document.createElement(tag));
  setText(element, text);
  return element;
}

/** @param {Element} parent @param {string} text @param {() => void} action @param {string} [label] For a screen reader. */
function addButton(parent, text, action, label) {
  const button = addTo(parent, 'button', text);
  button.setAttribute('type', 'button');
  if (label) button.setAttribute('aria-label', label);
  button.onclick = action;
  return button;
}

/** The details beside the picture, or below it on a phone. It takes its own room, so it covers nothing. */
class Panel {
  static firstListed = 200;

  frame = elementOf('panel');
  body = elementOf('details');

  /** Where the keyboard was when it opened. @type {Element | null} */
  opener = null;

  /** @param {string} title @param {boolean} takesFocus */
  open(title, takesFocus) {
    if (!this.frame.contains(document.activeElement)) this.opener = document.activeElement;
    this.body.replaceChildren();
    this.frame.hidden = false;
    this.frame.scrollTop = 0;
    const heading = addTo(this.body, 'h2', title);
    heading.tabIndex = -1;
    if (takesFocus) heading.focus({ preventScroll: true });
  }

  close() {
    const hadFocus = this.frame.contains(document.activeElement);
    this.frame.hidden = true;

    // On a phone, the search box would bring the keyboard back up.
    const isTyping = this.opener instanceof HTMLInputElement && matchMedia('(pointer: coarse)').matches;
    if (hadFocus && !isTyping && (this.opener instanceof HTMLElement || this.opener instanceof SVGElement)) this.opener.focus();
  }

  /** A long list says that it is cut, and offers the rest. @template T @param {T[]} items @param {(row: Element, item: T) => void} fill */
  list(items, fill) {
    const list = addTo(this.body, 'ul');
    items.slice(0, Panel.firstListed).forEach(item => fill(addTo(list, 'li'), item));
    if (items.length <= Panel.firstListed) return;

    const note = addTo(this.body, 'p', `Showing the first ${Panel.firstListed} of ${items.length}. `);
    list.before(note);
    addButton(note, `Show all ${items.length}`, () => {
      items.slice(Panel.firstListed).forEach(item => fill(addTo(list, 'li'), item));
      list.querySelector('button')?.focus();
      note.remove();
    });
  }
}
