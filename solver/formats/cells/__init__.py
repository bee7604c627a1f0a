"""From the bytes of a file to rows of cells, and what a single cell or title can mean."""
