"""bora-study: sweeps over parameters, and the tables of the paper."""
