export { modelProp, type ModelPropOptions } from './model-prop';
export { modelPayload, type ModelPayload } from './model-payload';

export { useModelForm } from './form/use-model-form';
export type { ModelForm, ModelFormOptions } from './form/model-form';
export type { FieldOptions, FormField } from './form/field';
export type { FormIssue } from './form/issues';
export type { FieldPath } from './form/path-types';
export type { FormSnapshot } from './form/snapshots';
export type { Submission } from './form/submission';
