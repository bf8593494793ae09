"""A spectral-transform shallow-water model: the source of the reference solutions, and Bora's peer in speed.

Vorticity-divergence form, triangular truncation, alias-free Gaussian grid, and no dissipation. It takes
exponential Runge-Kutta steps for references, and leapfrog steps as a peer. Start it with
`python3 -m bora_tools.spectral`.
"""
