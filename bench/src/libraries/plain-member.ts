import type { Flat } from '../data/flat.ts';

/** The flat object as a class with no library behind it. */
export class PlainMember implements Flat {
  id: number;
  name: string;
  city: string;
  role: Flat['role'];
  age: number;
  score: number;
  active: boolean;
  verified: boolean;

  constructor(values: Flat) {
    this.id = values.id;
    this.name = values.name;
    this.city = values.city;
    this.role = values.role;
    this.age = values.age;
    this.score = values.score;
    this.active = values.active;
    this.verified = values.verified;
  }
}
