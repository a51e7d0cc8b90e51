// The banner: what stops or spoils scheduling, and the cure.

import { byId, element, setText, sync } from './dom.js';
import { printable } from './format.js';

export function showProblems({ problems }) {
  byId('problems').hidden = problems.length === 0;
  sync(byId('problems'), problems.map((problem, i) => ({ ...problem, key: `${i}` })), (problem) => problem.key,
    () => element('li', '', element('strong'), ' ', element('span'), element('p', 'cure')),
    (item, problem) => [`${problem.subject}:`, problem.text, `Cure: ${problem.cure}`]
      .forEach((text, i) => setText(item.children[i], printable(text))));
}
