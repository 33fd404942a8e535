import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { lineAt, proseOf } from './examples';

/** Inline code is matched too, so that what looks like a link inside it is passed over. */
const CODE_OR_LINK = /`[^`\n]*`|\]\((?<target>[^)\s]+)\)/g;

function readProse(page: string): string {
  return proseOf(readFileSync(page, 'utf8'));
}

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page: string): string[] {
  return [...readProse(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function faultOf(page: string, target: string): string | undefined {
  const [path, anchor] = target.split('#');
  const file = path ? join(dirname(page), path) : page;
  if (!existsSync(file)) return 'leads to no file';
  if (anchor && file.endsWith('.md') && !anchorsOf(file).includes(anchor)) return 'leads to no heading';
  return undefined;
}

/** Reports each link of a page to a file or a heading that is not there. Web addresses are not visited. */
export function brokenLinks(page: string): string[] {
  const prose = readProse(page);
  return [...prose.matchAll(CODE_OR_LINK)].flatMap(({ groups, index }) => {
    const target = groups!.target;
    const fault = target && !URL.canParse(target) && faultOf(page, target);
    return fault ? [`${page}:${lineAt(prose, index)}: ${target} ${fault}`] : [];
  });
}
