import { tellStory } from './story.ts';

tellStory(console.log);
