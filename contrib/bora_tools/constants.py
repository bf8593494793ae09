"""Constants in SI units. The planet is that of the test cases (Williamson et al. 1992)."""

RADIUS = 6.37122e6
ROTATION_RATE = 7.292e-5
GRAVITY = 9.80616
FREEZING = 273.15
HOUR = 3600.0
DAY = 86400.0
