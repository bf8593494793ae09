# The public API: all that is installed, documented and kept compatible. None depends on the SIMD width.
set(public_headers
  base/constants.h
  base/deal_ii_forward.h
  base/errors.h
  base/installation.h
  base/mpi_session.h
  base/parameters.h
  base/plugin.h
  cases/case.h
  equations/forcing.h
  equations/problems.h
  equations/reference_atmosphere.h
  numerics/place.h
  numerics/vector3.h
  simulation/degree_indicator.h
  simulation/postprocessor.h
  simulation/simulation.h
  simulation/snapshot.h)
list(TRANSFORM public_headers PREPEND include/bora/)
