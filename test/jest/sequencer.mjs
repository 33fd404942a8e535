// Until it has timed them, jest starts with the largest files. A short file that runs long would leave workers idle at the end.
import Sequencer from '@jest/test-sequencer';

const LONG = /[\\/](typing|examples|properties)[\\/]|small-heap|agreement/;

export default class extends Sequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    return sorted.toSorted((one, other) => LONG.test(other.path) - LONG.test(one.path));
  }
}
