#include <bora/simulation/simulation.h>

#include "simulation/embedded_run.h"
#include "simulation/field_access.h"

#include <iostream>

namespace bora
{
using namespace internal;

struct Simulation::Parts : EmbeddedRun
{
  using EmbeddedRun::EmbeddedRun;
};

Simulation::Simulation(const std::string &parameter_file, const Settings &settings, MPI_Comm communicator)
    : parts(std::make_unique<Parts>(
          EmbeddedRun::Request{parameter_file, settings, communicator,
                               [](const std::string &line) { std::clog << line << std::endl; }}))
{
}

Simulation::Simulation(Simulation &&other) noexcept = default;
Simulation &Simulation::operator=(Simulation &&other) noexcept = default;
Simulation::~Simulation() = default;

double Simulation::time() const
{
  return parts->model().time();
}

double Simulation::end_time() const
{
  return parts->end_time();
}

void Simulation::step()
{
  parts->step_toward(end_time());
}

void Simulation::advance_to(double target)
{
  parts->require_reachable(target);
  while (time() < target)
    parts->step_toward(target);
}

Snapshot Simulation::snapshot() const
{
  return Snapshot(parts->model());
}

std::vector<FieldSpec> Simulation::fields() const
{
  return parts->model().fields();
}

std::vector<Simulation::Node> Simulation::nodes(const std::string &field) const
{
  return nodes_of(parts->model(), field);
}

std::vector<double> Simulation::get(const std::string &field) const
{
  return get_field(parts->model(), field);
}

void Simulation::set(const std::string &field, const std::vector<double> &values)
{
  set_field(parts->model(), field, values);
}

void Simulation::set_vectors(const std::string &field, const std::vector<DistributedVector> &levels)
{
  set_field(parts->model(), field, levels);
}
} // namespace bora
