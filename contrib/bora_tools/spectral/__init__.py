"""A spectral-transform shallow-water model: the source of the reference solutions, and Bora's peer in speed.

Vorticity-divergence form, triangular truncation, alias-free Gaussian grid, exponential Runge-Kutta steps, and
no dissipation. Start it with `python3 -m bora_tools.spectral`.
"""
