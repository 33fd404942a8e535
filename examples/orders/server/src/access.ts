import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

interface Request extends IncomingMessage {
  isStaff?: boolean;
}

type Middleware = (request: Request, response: unknown, next: () => void) => void;

/** Stands in for a sign-in: whoever sends the token is staff. Without a token, nobody is. */
export function recognizeStaff(token: string | undefined): Middleware {
  return (request, _response, next) => {
    const given = /^Bearer (.+)$/i.exec(request.headers.authorization ?? '')?.[1];
    request.isStaff = !!token && !!given && timingSafeEqual(digestOf(given), digestOf(token));
    next();
  };
}

/** `timingSafeEqual` takes only values of one length. */
function digestOf(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** The names are never taken from the request, because one that no model knows is a 500. */
export function byRole({ isStaff }: Request): 'staff'[] {
  return isStaff ? ['staff'] : [];
}

export const staffOnly: CanActivate = {
  canActivate: (context) => requestOf(context).isStaff === true,
};

/** Any page on the web can post a multipart form to a loopback address. A browser says when one does. */
export const sameOriginOnly: CanActivate = {
  canActivate: (context) => (requestOf(context).headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin',
};

function requestOf(context: ExecutionContext): Request {
  return context.switchToHttp().getRequest<Request>();
}
