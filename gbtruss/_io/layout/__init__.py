"""What a table is said to be: its first rows, its columns, its filters and its dialect."""
