#pragma once

#include <bora/simulation/simulation.h>

#include "simulation/model.h"

/// @file A model's fields in the forms of the public interface. See Simulation. All functions are collective.

namespace bora::internal
{
std::vector<Simulation::Node> nodes_of(const Model &model, const std::string &name);
std::vector<double> get_field(const Model &model, const std::string &name);
void set_field(Model &model, const std::string &name, const std::vector<double> &values);
void set_field(Model &model, const std::string &name, const std::vector<DistributedVector> &levels);

/// Throws std::invalid_argument on all ranks if any has a @p fault.
void refuse_to_set(const Model &model, const std::string &name, const std::string &fault);
} // namespace bora::internal
