"""bora-benchmark: the speed of Bora and its peers."""
