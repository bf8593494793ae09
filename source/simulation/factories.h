#pragma once

#include "simulation/model.h"

/// @file The choices that a Configuration makes among meshes, equations and schemes. All are collective.
namespace bora::internal
{
/// Validates the parameters, warns of ignored ones, lets the case read its input, and lays out its mesh.
MeshLayout prepare_case(const Configuration &configuration, const Communicator &ranks, const Log &log);

std::unique_ptr<Equations> make_equations(const Configuration &configuration, const Operators &operators,
                                          Timings &timings);

std::unique_ptr<Scheme> make_scheme(const Configuration &configuration, Equations &equations,
                                    const Operators &operators, const Transport &transport, Timings &timings);
} // namespace bora::internal
