"""One module per layout: what the columns of a table mean."""
