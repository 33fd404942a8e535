// Given a schema alone, each of Sury's operations returns its compiled function. The benchmarks call that directly.
import * as S from 'sury';

export const filledText = S.string.with(S.nonEmpty);
export const date = S.isoDateTime.with(S.to, S.date);
