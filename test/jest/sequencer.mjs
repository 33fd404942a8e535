// Until it has timed them, jest starts with the largest files.
import Sequencer from '@jest/test-sequencer';

const FIRST = [
  // This forces collections, which cost more with each file that its worker has run.
  /collectability/,
  // These run long, and would leave other workers idle at the end.
  /[\\/](typing|examples|properties)[\\/]|small-heap|agreement/,
];

const rankOf = ({ path }) => [...FIRST, /./].findIndex((pattern) => pattern.test(path));

export default class extends Sequencer {
  async sort(tests) {
    return (await super.sort(tests)).toSorted((one, other) => rankOf(one) - rankOf(other));
  }
}
