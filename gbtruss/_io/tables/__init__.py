"""The columns of a table, from text or from any library: their cells, gaps and labels."""
