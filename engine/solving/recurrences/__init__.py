"""Linear recurrences: `problem` reads one, `closed_forms` solves it, `answers` fits and checks."""
