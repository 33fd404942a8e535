/** The last release, and the commit with its source, which `entt-released` is built from. Each release moves both on. */
export const releasedVersion = '0.2.0';
export const releasedCommit = '8b60c4ea2dc63c93a0abda8a3942cfe1642e1dd1';

/** From bench/: a second copy of the compiled benchmarks, beside a node_modules that holds the release. */
export const releasedFolder = 'dist/released';
