"""Bytes in and out: archives, compression, encodings, limits and atomic writes."""
