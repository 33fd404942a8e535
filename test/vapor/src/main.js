import { createVaporApp } from 'vue';
import TwoForms from './TwoForms.vue';

createVaporApp(TwoForms).mount('#app');
