#pragma once

#include <mpi.h>

#include <string>

namespace bora::python
{
/// Readies the libraries, as an MpiSession does, whether or not mpi4py has started MPI. Whichever of the two
/// started it ends it, as Python exits.
void start_mpi();

/// Exits without waiting for the other ranks, so that mpirun ends them too.
void abandon_mpi();

bool has_mpi_ended();

/// The MPI library's own words for itself.
std::string mpi_library();
} // namespace bora::python
