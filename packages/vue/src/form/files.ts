import { watch, type WatchSource } from 'vue';
import { isObject } from './paths';
import { isAlike } from './typed';

/** The file inputs that show a choice. Code cannot set their files, so each is emptied once its field holds others. */
export class FileInputs {
  private readonly chosen = new Map<HTMLInputElement, () => boolean>();

  constructor(edits: WatchSource) {
    watch(edits, () => {
      for (const [element, isCurrent] of this.chosen) {
        if (isCurrent()) continue;
        element.value = '';
        this.chosen.delete(element);
      }
    });
  }

  /** Gives a field the files of an input's event. A component may emit anything under that name. */
  take(event: unknown, field: { typed: unknown }, isMultiple: boolean): void {
    if (!isObject(event) || !isObject(event.target) || !event.target.files) return;
    // Nothing else has `files`.
    const element = event.target as unknown as HTMLInputElement;
    const files = Array.from(element.files!);
    const choice = isMultiple ? files : files[0];
    field.typed = choice;
    this.chosen.set(element, () => isAlike(field.typed, choice));
  }
}
