"""Each family draws a small model, and knows its truth without a solver."""
