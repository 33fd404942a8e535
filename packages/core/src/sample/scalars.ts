import type { Type } from '../types/type';
import { type Drawer, learning } from './drawer';
import { choicesIn, type Hints, sizesIn } from './hints';
import { drawDate, drawNumber, ERA_TRIES } from './numbers';
import type { Place } from './place';
import type { Random } from './random';
import { drawText } from './text';

/** After so many refusals, every other value is of an unusual kind. */
const USUAL_TRIES = 3;

export function isWild(refusals: number): boolean {
  return refusals > USUAL_TRIES && refusals % 2 === 0;
}

export function scalarDrawer(place: Place): Drawer {
  const { type, rules, drawing } = place;
  const { random } = drawing;
  // For `each`, a single value is its own item.
  const all = [...rules, ...rules.flatMap(({ itemRules = [] }) => itemRules)];
  return learning({ ...place, rules: all }, (hints, refusals, known) => {
    const choices = choicesIn(hints)
      ?.map((choice) => asHeld(type, choice))
      .filter(type.is);
    if (choices?.length) return random.pick(choices);
    const members = type.values ?? (refusals < USUAL_TRIES && random.chance(0.9) && type.known);
    if (members) return random.pick(members);
    if (type.params?.kind === 'bytes') return drawBytes(hints, random);
    if (type.params?.kind === 'file') return drawFile(type, hints, random);
    if (type.is('')) return drawText(hints, random, isWild(refusals));
    if (type.is(true)) return random.chance(0.5);
    if (type.is(0n)) return BigInt(drawNumber(hints, true, random, isWild(refusals)));
    if (type.is(0)) return +drawNumber(hints, !type.is(0.5), random, isWild(refusals));
    // A limit that is learnt may be today's date, which would give another value tomorrow. So it is a last resort.
    const turn = drawing.isStuck ? random.between(0, ERA_TRIES - 1) : refusals;
    return drawDate(refusals < ERA_TRIES ? known : hints, !type.is(new Date(1)), random, turn);
  });
}

/** An issue has a bigint as a number or as text. */
function asHeld(type: Type, choice: unknown): unknown {
  return type.is(0n) && /^-?\d+$/.test(String(choice)) ? BigInt(String(choice)) : choice;
}

function drawBytes(hints: Hints, random: Random): Uint8Array {
  return Uint8Array.from({ length: random.size(sizesIn(hints, 'Length'), 16) }, () => random.between(0, 255));
}

const SUBTYPES: Readonly<Record<string, string>> = {
  text: 'plain',
  image: 'png',
  audio: 'mpeg',
  video: 'mp4',
};

function drawFile({ accept = ['*/*'] }: Type, hints: Hints, random: Random): File {
  const [family, subtype] = random.pick(accept).replace(/^\*/, 'text').split('/') as [string, string];
  const type = `${family}/${subtype === '*' ? (SUBTYPES[family] ?? 'example') : subtype}`;
  const name = drawText([{ format: 'identifier' }], random, false);
  return new File([drawText(hints, random, false)], name, { type, lastModified: 0 });
}
