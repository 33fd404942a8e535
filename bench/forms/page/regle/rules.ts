import { useRegle, type InferRegleRoot } from '@regle/core';
import { integer, maxLength, minValue, number, required } from '@regle/rules';
import type { Line } from '../invoice.ts';

export const useInvoice = (lines: Line[]) =>
  useRegle(
    { lines },
    {
      lines: {
        $each: {
          description: { required, maxLength: maxLength(80) },
          quantity: { required, integer, minValue: minValue(1) },
          price: { required, number, minValue: minValue(0) },
        },
      },
    },
  );

export type Invoice = InferRegleRoot<typeof useInvoice>;
