import type { Check } from '../analyse/calls';
import type { Editor } from '../edit/editor';
import type { Edit } from '../edit/text';
import type { Remark } from '../failure';

/** Lets the calls of a check take models. Left as they are, they would find no rule on one. */
export function convertCheck({ calls }: Check, editor: Editor): Edit[] {
  return calls
    .filter(({ isWrapped }) => !isWrapped)
    .map(({ name, node: { expression } }) => {
      const member = expression.getText() === name ? name : `${name}: ${expression.getText()}`;
      return editor.replace(expression, `${editor.helper('withModels')}({ ${member} })`);
    });
}

export function remarkOn({ calls }: Check, isNamed: boolean): Remark {
  const text = isNamed
    ? "This call now checks a model as its class says, whatever the call's options. Its errors have our codes and messages."
    : 'This call is in a file that was not given, and finds no rule on a model. If it can get one, put withModels around it.';
  return { node: calls.at(-1)!.node, text };
}
