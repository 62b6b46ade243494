"""Data that ships with Scarab: knowledge entries, examples and icons."""
