export { EnTTModule } from './module';
export type { EnTTModuleOptions, EnTTPipeOptions, HttpRequest } from './options';

// Requests
export type { InvalidRequestBody } from './request/bad-request';
export { EnTTPipe } from './request/pipe';
export { Validator, type RequestValidator } from './request/request-validator';
export type { Services } from './request/services';

// Responses
export { EnTTInterceptor } from './response/interceptor';
export { Returns, type ReturnsOptions } from './response/returns';
