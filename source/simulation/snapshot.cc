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

/// Of the wind along the surface, and the @p upward one if there is any.
Fields cartesian_components(const Field &first, const Field &second, const Field *upward)
{
  const Space &space = first.space();
  const Coefficients axes(
      space, Kind::velocity, 9,
      Coefficients::at_nodes(9, [](const Chart &chart, const Reference<double> &at, double *values) {
        const auto frame = chart.frame(at);
        for (const Vector3 &axis : {frame[0], frame[1], cross(frame[0], frame[1])})
          for (const double component : {axis.x, axis.y, axis.z})
            *values++ = component;
      }));
  const NodalVector u{first.nodal(), second.nodal()};
  const Nodal w = upward != nullptr ? upward->nodal() : Nodal(u[0].size(), 0.);
  Fields components;
  for (int c = 0; c < 3; ++c)
    components.emplace_back(space, Kind::velocity, tabulate(w.size(), [&](std::size_t i) {
                              return axes[c][i] * u[0][i] + axes[3 + c][i] * u[1][i] + axes[6 + c][i] * w[i];
                            }));
  return components;
}
} // namespace

/// All that needs other ranks is made at once, so that one rank alone may ask for it.
class Snapshot::Contents
{
public:
  /// Without a @p level it stands for the whole state, and has the fields of the lowest.
  Contents(const Model &model, std::optional<int> level)
      : model(model), time(model.time()), n_edits(model.n_edits),
        is_whole(!level && model.vertical() != nullptr)
  {
    for (Product &product : model.products(level.value_or(0))) {
      names.push_back(product.name);
      fields.push_back(std::move(product.field));
    }
    const auto [u, v] = velocity_of(fields);
    Fields components =
        cartesian_components(*u, *v, model.vertical() != nullptr ? &fields[index("w")] : nullptr);
    names.insert(names.end(), cartesian_names.begin(), cartesian_names.end());
    std::move(components.begin(), components.end(), std::back_inserter(fields));
  }

  std::size_t index(const std::string &name) const
  {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
      throw std::invalid_argument(
          text("There is no field ", cited(name), ". The fields are: ", joined(names, ", "), "."));
    return found - names.begin();
  }

  /// On this level.
  std::vector<double> values(const std::string &name, const Probes &probes) const
  {
    // A vector's two components follow each other, and are turned together.
    const std::size_t wanted = index(name);
    if (fields[wanted].role() == Role::scalar)
      return probes.values({&fields[wanted]}).front();
    const std::size_t first = fields[wanted].role() == Role::first_component ? wanted : wanted - 1;
    return probes.values({&fields[first], &fields[first + 1]})[wanted - first];
  }

  /// Replaces the lowest level's @p values by those at the heights of the @p points.
  void raise(const std::string &name, const std::vector<Vector3> &points, const Probes &probes,
             std::vector<double> &values)
  {
    const VerticalGrid &grid = *model.vertical();
    const Domain &domain = model.mesh.domain();
    const std::vector<double> ground = this->values("orography", probes);
    const auto height = [&](std::size_t p) {
      return domain.is_curved() ? norm(points[p]) - domain.scale() : points[p].z;
    };
    std::vector<std::size_t> aloft;
    for (std::size_t p = 0; p < points.size(); ++p)
      if (height(p) > grid.height(grid.zeta.front(), ground[p]))
        aloft.push_back(p);
    if (model.space.communicator().max(static_cast<double>(aloft.size())) == 0)
      return;

    bool is_logarithmic = false;
    for (const FieldSpec &field : model.fields())
      if (field.name == name) {
        if (field.where != FieldSpec::Where::levels)
          return;
        is_logarithmic = model.values(name).is_logarithmic;
      }
    std::vector<double> columns(aloft.size() * grid.n_levels());
    for (int k = 0; k < grid.n_levels(); ++k) {
      if (levels.size() == static_cast<std::size_t>(k))
        levels.push_back(std::make_unique<Contents>(model, k));
      const std::vector<double> on_level = levels[k]->values(name, probes);
      for (std::size_t a = 0; a < aloft.size(); ++a)
        columns[a * grid.n_levels() + k] = is_logarithmic ? std::log(on_level[aloft[a]]) : on_level[aloft[a]];
    }
    for (std::size_t a = 0; a < aloft.size(); ++a) {
      const std::size_t p = aloft[a];
      const double value =
          height(p) > grid.lid() * (1 + 1e-9)
              ? std::nan("")
              : grid.interpolate(&columns[a * grid.n_levels()], grid.zeta_at(height(p), ground[p]));
      values[p] = is_logarithmic ? std::exp(value) : value;
    }
  }

  const Model &model;
  double time;
  unsigned long n_edits;
  bool is_whole;
  std::vector<std::string> names;
  Fields fields;
  std::shared_ptr<const dealii::Mapping<2, 3>> mapping; ///< These two are made on first use.
  std::vector<std::unique_ptr<Contents>> levels;
};

Snapshot::Snapshot(const Model &model) : contents(std::make_shared<Contents>(model, std::nullopt)) {}

Snapshot::Contents &Snapshot::current() const
{
  if (contents->time != contents->model.time() || contents->n_edits != contents->model.n_edits)
    throw std::logic_error("The simulation has changed since this snapshot was taken. Take a new one.");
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
  return current().model.mesh.domain().is_curved();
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
  std::vector<double> values = contents->values(field, probes);
  if (contents->is_whole)
    contents->raise(field, points, probes, values);
  return values;
}
} // namespace bora
