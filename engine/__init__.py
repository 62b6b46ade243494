"""The mathematics, with no Qt anywhere. `Session` and the types it returns are public."""
