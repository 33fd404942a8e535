import { configure } from 'arktype/config';

// ArkType reads this once, so it has to run before the library's main module does.
configure({ onUndeclaredKey: 'delete' });
