"""Where terms are defined: `conditions` reads the poles off a term and finds those a step lost."""
