import SwaggerParser from '@apidevtools/swagger-parser';
import { DocumentBuilder, SwaggerModule, type SwaggerDocumentOptions } from '@nestjs/swagger';

export const VERSIONS = ['3.0.0', '3.1.0'];

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** The schema of a JSON body or response. */
export const json = (holder: any) => holder.content['application/json'].schema;

/** The parser compiles OpenAPI's own schema at each call, so no document is given to it twice. */
const validated = new Set<string>();

/** An app's document as a client would get it. An invalid one is thrown. */
export async function documentOf(
  app: any,
  version = '3.0.0',
  options?: SwaggerDocumentOptions,
): Promise<any> {
  const about = new DocumentBuilder().setOpenAPIVersion(version).build();
  const text = JSON.stringify(SwaggerModule.createDocument(app, about, options));
  if (!validated.has(text)) await SwaggerParser.validate(JSON.parse(text), { resolve: { external: false } });
  validated.add(text);
  return JSON.parse(text);
}
