"""bora-verify: the errors of a forecast."""
