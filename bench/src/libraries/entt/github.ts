import './common.ts';
import {
  IssuesEvent,
  PullRequestEvent,
  PushEvent,
} from '../../../../examples/github-webhooks/src/models/events.ts';
import type { Modules } from '../contract.ts';

export const parsers: Modules['github']['parsers'] = {
  issues: (input) => IssuesEvent.parse(input),
  pull_request: (input) => PullRequestEvent.parse(input),
  push: (input) => PushEvent.parse(input),
};
