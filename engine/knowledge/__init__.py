"""What Scarab knows about functions, read from resources/knowledge. Imports no backend."""
