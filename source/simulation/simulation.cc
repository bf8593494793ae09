#include <bora/base/errors.h>
#include <bora/simulation/simulation.h>

#include "parameters/common_assignments.h"
#include "simulation/field_access.h"

#include <iostream>

namespace bora
{
using namespace internal;

namespace
{
/// A duplicate, so that Bora's messages cannot meet the program's own.
struct PrivateCommunicator
{
  explicit PrivateCommunicator(MPI_Comm original)
  {
    int is_initialized = 0;
    MPI_Initialized(&is_initialized);
    if (is_initialized == 0)
      throw std::logic_error("Make a bora::MpiSession before the first bora::Simulation.");
    MPI_Comm_dup(original, &handle);
  }
  PrivateCommunicator(const PrivateCommunicator &) = delete;
  PrivateCommunicator &operator=(const PrivateCommunicator &) = delete;
  ~PrivateCommunicator() { MPI_Comm_free(&handle); }

  MPI_Comm handle = MPI_COMM_NULL;
};
} // namespace

struct Simulation::Parts
{
  explicit Parts(MPI_Comm original) : communicator(original) {}

  void step_toward(double end)
  {
    const Schedule whole = configuration->schedule();
    model->advance({whole.output_interval, 0, end, whole.nesting_interval});
  }

  PrivateCommunicator communicator;
  std::optional<Configuration> configuration;
  std::unique_ptr<Model> model;
};

Simulation::Simulation(const std::string &parameter_file, const Settings &settings, MPI_Comm communicator)
    : parts(std::make_unique<Parts>(communicator))
{
  const Communicator ranks(parts->communicator.handle);
  const Assignments assignments = read_common_assignments(parameter_file, to_assignments(settings), ranks);
  ranks.fail_together([&] { parts->configuration.emplace(assignments); });
  parts->model =
      make_model(*parts->configuration, ranks, [is_root = ranks.is_root()](const std::string &line) {
        if (is_root)
          std::clog << line << std::endl;
      });
}

Simulation::Simulation(Simulation &&other) noexcept = default;
Simulation &Simulation::operator=(Simulation &&other) noexcept = default;
Simulation::~Simulation() = default;

double Simulation::time() const
{
  return parts->model->time();
}

double Simulation::end_time() const
{
  return parts->configuration->time.end;
}

void Simulation::step()
{
  parts->step_toward(end_time());
}

void Simulation::advance_to(double target)
{
  if (!std::isfinite(target) || target < time())
    throw std::invalid_argument(text("Cannot advance from ", time(), " s to ", target, " s."));
  while (time() < target)
    parts->step_toward(target);
}

Snapshot Simulation::snapshot() const
{
  return Snapshot(*parts->model);
}

std::vector<FieldSpec> Simulation::fields() const
{
  return parts->model->fields();
}

std::vector<Simulation::Node> Simulation::nodes(const std::string &field) const
{
  return nodes_of(*parts->model, field);
}

std::vector<double> Simulation::get(const std::string &field) const
{
  return get_field(*parts->model, field);
}

void Simulation::set(const std::string &field, const std::vector<double> &values)
{
  set_field(*parts->model, field, values);
}

void Simulation::set_vectors(const std::string &field, const std::vector<DistributedVector> &levels)
{
  set_field(*parts->model, field, levels);
}
} // namespace bora
