"""The window, its panels and dialogs, and the command line."""
