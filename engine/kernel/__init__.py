"""The kernel as a process: `jobs` travel from the `client` to the `worker`. `session` is on top."""
