// What the page's words mean. A word that is here explains itself under the pointer, and in its panel's list of terms.

import { describe, element } from './dom.js';

const TERMS = {
  State: 'What the flow was seen to do, by its sender’s reports.',
  sending: 'Its data is arriving, at a quarter or more of its path’s rate, or as fast as any flow on its links.',
  waiting: 'Little or none of its data is arriving.',
  silent: 'Its reports have stopped, but it has not said that it has ended. Its host may be cut off.',
  unscheduled: 'The controller has no plan for it: no path joins its hosts, or a link has too many flows.',
  'given up': 'It could not meet its deadline, and was stopped.',
  moved: 'The controller has given it another path, after a failure or to get round a busy link.',
  Rate: 'Measured: how fast its data arrived between its last reports.',
  Left: 'What had not arrived at its last report, headers included.',
  'Planned ratio': 'The time that the plan expects the flow to take, divided by the time it would need alone. 1 is best.',
  Via: 'The switches on its planned path.',
  Outcome: 'How the flow ended.',
  completed: 'All its data arrived, by its deadline if it had one.',
  late: 'All its data arrived, after its deadline.',
  abandoned: 'Its sender stopped before all the data had arrived.',
  lost: 'It was silent for 30 s, and its end was never seen.',
  Took: 'From its start until all its data was acknowledged.',
  'Final ratio': 'The time that it took, divided by the time it would have needed alone. 1 is best.',
  'In use': 'Measured: the share of the link’s rate that its port has sent. After a ~ there is no counter, and it is the'
    + ' sum of the flows shown.',
  Place: 'Planned: its turn among the flows on this link.',
  'Virtual deadline': 'Planned: when the flow would end on this link if all went in turn. The earliest goes first.',
  Behind: 'Planned: the flow whose turn on this link is just before.',
  'Scheduled by': 'The controller node that has its sender.',
  'Planned state': 'What the plan has it do. P4 switches rank packets themselves, and may do otherwise.',
  'Allowed rate': 'Planned (asr): the most that the flow may send at now.',
  'Expected rate': 'Planned (esr): its size, divided by the time from its start to its virtual deadline.',
};

export function explain(node, term) {
  const meaning = TERMS[term];
  node.classList.toggle('term', meaning !== undefined);
  node.title = meaning ?? '';
}

// Gives each panel that names terms a button that lists them, for readers with no pointer.
export function setUpTerms() {
  document.querySelectorAll('[data-term]').forEach((node) => explain(node, node.dataset.term || node.textContent));
  for (const panel of document.querySelectorAll('[data-terms]')) {
    const list = element('dl', 'terms');
    const button = element('button', 'show-terms', 'Terms');
    const show = (shown) => {
      list.hidden = !shown;
      button.setAttribute('aria-expanded', shown);
    };
    describe(list, panel.dataset.terms.split(/,\s*/).map((term) => [term, TERMS[term]]));
    button.addEventListener('click', () => show(list.hidden));
    show(false);
    panel.querySelector('.bar').append(button);
    panel.querySelector('.bar').after(list);
  }
}
