"""The code behind bora-plot, bora-study and bora-benchmark."""
