/** For libraries whose ISO check is a pattern alone, and so takes 31 April. Most days need no Date built. */
export function dayExists(isoText: string): boolean {
  const day = Number(isoText.slice(8, 10));
  return day <= 28 || new Date(isoText.slice(0, 10)).getUTCDate() === day;
}
