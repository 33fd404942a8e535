/** The ways in which a contender may do less than the full job, as the report words them. */
export const gapNotes = {
  instances: 'no class instances',
  copy: 'shares objects with its input',
  strip: 'keeps unknown keys',
  dates: 'makes no Dates',
  rename: 'keeps snake_case names',
  oneField: 'watches one field, not the object',
};

export type Gap = keyof typeof gapNotes;
