type Payload = Record<string, unknown>;

/** A copy of an `issues` payload with four faults, each at another depth or of another kind. */
export function damage(payload: Payload): Payload {
  // Callers pass a valid payload, in which these two are objects.
  const { issue, sender } = payload as Record<'issue' | 'sender', Payload>;
  const { login, ...anonymous } = sender;
  return {
    ...payload,
    sender: anonymous,
    issue: {
      ...issue,
      created_at: '2019-04-31T15:20:18Z',
      state: 'pending',
      labels: [{ id: '1362934389', name: 'bug', color: 'd73a4a', default: true }],
    },
  };
}
