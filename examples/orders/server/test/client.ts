import type { INestApplication } from '@nestjs/common';

export interface Answer {
  status: number;
  headers: Headers;
  text: string;
  body: any;
}

export type Client = (
  method: string,
  path: string,
  body?: unknown,
  headers?: Record<string, string>,
) => Promise<Answer>;

/** Makes an app listen on a free loopback port, and gives a way to call it. */
export async function connect(app: INestApplication): Promise<Client> {
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  return async (method, path, body, given = {}) => {
    const isJson = body !== undefined && !(body instanceof URLSearchParams || body instanceof FormData);
    const response = await fetch(url + path, {
      method,
      headers: isJson ? { 'content-type': 'application/json', ...given } : given,
      body: isJson ? JSON.stringify(body) : body,
    });
    const { status, headers } = response;
    const text = await response.text();
    return {
      status,
      headers,
      text,
      body: headers.get('content-type')?.includes('json') ? JSON.parse(text) : undefined,
    };
  };
}

/** A valid request body. */
export function order(reference: string, rest: object = {}): object {
  return {
    reference,
    customer: { name: 'Harbour Supplies' },
    lines: [{ product: 'Mooring rope', quantity: 2, unit_price: 2450 }],
    ...rest,
  };
}

export function pdf(content: string, name = 'note.pdf'): File {
  return new File([content], name, { type: 'application/pdf' });
}

export function upload(file: File, caption = 'Delivery note'): FormData {
  const data = new FormData();
  data.set('caption', caption);
  data.set('file', file);
  return data;
}

export function issues({ body }: Answer): string[] | undefined {
  return body.issues?.map(({ path, code }: any) => `${path.join('.')}: ${code}`);
}
