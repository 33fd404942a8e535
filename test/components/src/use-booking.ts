import { useModelForm, type ModelForm, type ModelFormOptions } from 'entt-models/vue';
import { Booking } from './models';

/** A form for the booking in the page's address. */
export function useBooking(options?: ModelFormOptions): ModelForm<Booking> {
  const stored = new URLSearchParams(location.search).get('booking') ?? '{}';
  return useModelForm(Booking, Booking.parse(JSON.parse(stored)), options);
}
