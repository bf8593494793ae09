#include <bora/base/errors.h>
#include <bora/simulation/snapshot.h>

#include "diagnostics/probes.h"
#include "simulation/model.h"
#include "text/spelling.h"

namespace bora
{
using namespace internal;

namespace
{
const std::array<std::string, 3> cartesian_names{"velocity.x", "velocity.y", "velocity.z"};

Fields cartesian_components(const Field &first, const Field &second)
{
  const Space &space = first.space();
  const Coefficients axes(
      space, Kind::velocity, 6,
      Coefficients::at_nodes(6, [](const Chart &chart, const Reference<double> &at, double *values) {
        for (const Vector3 &axis : chart.frame(at))
          for (const double component : {axis.x, axis.y, axis.z})
            *values++ = component;
      }));
  const NodalVector u{first.nodal(), second.nodal()};
  Fields components;
  for (int c = 0; c < 3; ++c)
    components.emplace_back(space, Kind::velocity, tabulate(u[0].size(), [&](std::size_t i) {
                              return axes[c][i] * u[0][i] + axes[3 + c][i] * u[1][i];
                            }));
  return components;
}
} // namespace

/// All that needs other ranks is made at once, so that one rank alone may ask for it.
class Snapshot::Contents
{
public:
  Contents(const Model &model, int level) : model(model), time(model.time())
  {
    for (Product &product : model.products(level)) {
      names.push_back(product.name);
      fields.push_back(std::move(product.field));
    }
    const auto [u, v] = velocity_of(fields);
    names.insert(names.end(), cartesian_names.begin(), cartesian_names.end());
    for (Field &component : cartesian_components(*u, *v))
      fields.push_back(std::move(component));
  }

  std::size_t index(const std::string &name) const
  {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
      throw std::invalid_argument(
          text("There is no field ", cited(name), ". The fields are: ", joined(names, ", "), "."));
    return found - names.begin();
  }

  const Model &model;
  double time;
  std::vector<std::string> names;
  Fields fields;
  std::shared_ptr<const dealii::Mapping<2, 3>> mapping; ///< Made on first use.
};

Snapshot::Snapshot(const Model &model) : contents(std::make_shared<Contents>(model, 0)) {}

Snapshot::Contents &Snapshot::current() const
{
  if (contents->time != contents->model.time())
    throw std::logic_error("The simulation has advanced since this snapshot was taken. Take a new one.");
  return *contents;
}

double Snapshot::time() const
{
  return current().time;
}

int Snapshot::n_levels() const
{
  return current().model.n_levels();
}

Snapshot Snapshot::level(int index) const
{
  if (index < 0 || index >= n_levels())
    throw std::invalid_argument(
        text("There is no level ", index, ". The levels run from 0 to ", n_levels() - 1, "."));
  Snapshot other = *this;
  other.contents = std::make_shared<Contents>(contents->model, index);
  return other;
}

MPI_Comm Snapshot::communicator() const
{
  return current().model.space.communicator().get();
}

bool Snapshot::on_sphere() const
{
  return current().model.mesh.domain().shape() == Domain::Shape::sphere;
}

const dealii::Triangulation<2, 3> &Snapshot::triangulation() const
{
  return current().model.mesh.triangulation();
}

const dealii::Mapping<2, 3> &Snapshot::mapping() const
{
  const Model &model = current().model;
  if (!contents->mapping)
    contents->mapping =
        model.mesh.make_mapping(model.space.size_at(Kind::velocity, model.space.max_degree()));
  return *contents->mapping;
}

std::vector<std::string> Snapshot::field_names() const
{
  return current().names;
}

const dealii::DoFHandler<2, 3> &Snapshot::dof_handler(const std::string &field) const
{
  return current().model.space.dof_handler(contents->fields[contents->index(field)].kind());
}

const DistributedVector &Snapshot::vector(const std::string &field) const
{
  return current().fields[contents->index(field)].vector();
}

std::vector<double> Snapshot::evaluate(const std::string &field, const std::vector<Vector3> &points) const
{
  std::vector<Vector3> physical = points;
  for (Vector3 &point : physical)
    point = current().model.mesh.domain().point_toward(point);
  const Probes probes(current().model.space, physical);
  // A vector's two components follow each other, and are turned together.
  const std::size_t wanted = contents->index(field);
  const Fields &fields = contents->fields;
  if (fields[wanted].role() == Role::scalar)
    return probes.values({&fields[wanted]}).front();
  const std::size_t first = fields[wanted].role() == Role::first_component ? wanted : wanted - 1;
  return probes.values({&fields[first], &fields[first + 1]})[wanted - first];
}
} // namespace bora
