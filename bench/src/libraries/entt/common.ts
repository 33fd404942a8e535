import { configure } from 'entt-models';
import { currentContender } from '../current.ts';

if (currentContender === 'entt-interpreted') configure({ codegen: false });
