import { put } from '../shared/objects';
import type { Issue } from './issue';

/** The issues at one place, and the places below it by property name or index. */
export interface IssueTree {
  issues: Issue[];
  children: Record<string, IssueTree>;
}

/** Nests a list of issues by their paths. */
export function issueTree(issues: readonly Issue[]): IssueTree {
  const root: IssueTree = { issues: [], children: {} };
  for (const issue of issues) {
    let tree = root;
    for (const key of issue.path) {
      if (!Object.hasOwn(tree.children, key)) put(tree.children, key, { issues: [], children: {} });
      tree = tree.children[key]!;
    }
    tree.issues.push(issue);
  }
  return root;
}
