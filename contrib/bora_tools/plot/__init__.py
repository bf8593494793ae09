"""bora-plot: the pictures of a run."""
