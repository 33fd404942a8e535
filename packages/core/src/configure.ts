import { generator } from './codegen/generator';
import { misuse } from './issues/errors';
import { useGenerator } from './plan/generator';
import { config, forgetSettings, limitsWith, type Configuration } from './settings';

/** Changes the defaults for every later call. Settings that are not named stay as they are. */
export function configure(settings: Configuration): void {
  for (const key of Object.keys(settings))
    if (!Object.hasOwn(config, key)) misuse(`configure has no setting "${key}"`);
  Object.assign(config, settings, { limits: limitsWith(settings.limits) });
  forgetSettings();
  // The browser build leaves the generator out until a program imports this function, which may turn it on.
  useGenerator(generator);
}
