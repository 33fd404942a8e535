/** The input as a browser would send it: `a[b][0]=text`. */
export function toQuery(input: unknown) {
  const query = new URLSearchParams();
  (function add(name: string, value: unknown) {
    if (typeof value !== 'object' || value === null) return query.append(name, String(value));
    for (const [key, item] of Object.entries(value)) add(name ? `${name}[${key}]` : key, item);
  })('', input);
  return query;
}
