"""The way back to the caller's own rows and objects, with results added."""
