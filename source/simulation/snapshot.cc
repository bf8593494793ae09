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
  explicit Contents(const Model &model) : model(model), time(model.state.time)
  {
    for (Product &product : model.products()) {
      names.push_back(product.name);
      fields.push_back(std::move(product.field));
    }
    const std::size_t u = index("u");
    names.insert(names.end(), cartesian_names.begin(), cartesian_names.end());
    for (Field &component : cartesian_components(fields[u], fields[u + 1]))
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

Snapshot::Snapshot(const Model &model) : contents(std::make_shared<Contents>(model)) {}

Snapshot::Contents &Snapshot::current() const
{
  if (contents->time != contents->model.state.time)
    throw std::logic_error("The simulation has advanced since this snapshot was taken. Take a new one.");
  return *contents;
}

double Snapshot::time() const
{
  return current().time;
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
  // A vector's components are turned together.
  const Field *wanted = &contents->fields[contents->index(field)];
  if (wanted->role() == Role::second_component)
    return probes.values({wanted - 1, wanted}).back();
  return probes.values(wanted->role() == Role::scalar ? FieldList{wanted} : FieldList{wanted, wanted + 1})
      .front();
}
} // namespace bora
