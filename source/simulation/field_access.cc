#include "simulation/field_access.h"

#include <bora/base/errors.h>

#include <deal.II/lac/la_parallel_vector.h>

namespace bora::internal
{
namespace
{
/// Calls `visit(index, chart, at)` for each own node, with its index in a Nodal array.
template <typename Visit>
void for_each_node(const Space &space, Kind kind, const Visit &visit)
{
  for (int cell = 0; cell < space.n_cells(); ++cell)
    for (int n = space.size(kind, cell), node = 0; node < n * n; ++node)
      visit(space.first_node(kind, cell) + std::size_t{lanes} * node, space.chart(cell),
            Reference<double>{gauss(n).nodes[node % n], gauss(n).nodes[node / n]});
}

/// The names of the wind's two components along the mesh.
std::array<std::string, 2> wind_names(const Model &model)
{
  return {"u", model.mesh.domain().shape() == Domain::Shape::slice ? "w" : "v"};
}

/// The direction of a wind's component, along the axes of a cell.
std::array<double, 2> direction(const Domain &domain, Role role, const Chart &chart,
                                const Reference<double> &at)
{
  const Wind unit = role == Role::first_component ? Wind{1, 0} : Wind{0, 1};
  return domain.is_curved() ? in_frame(unit, chart, at) : std::array{unit.u, unit.v};
}

/// In two dimensions, where the state itself is modes. The @p name must be known.
Field product_named(const Model &model, const std::string &name)
{
  std::vector<Product> all = model.products(0);
  return std::move(std::find_if(all.begin(), all.end(), [&](const Product &product) {
                     return product.name == name;
                   })->field);
}

bool differs_anywhere(const Model &model, bool differs_here)
{
  return model.space.communicator().max(differs_here ? 1 : 0) > 0;
}
} // namespace

void refuse_to_set(const Model &model, const std::string &name, const std::string &fault)
{
  if (const std::string first = model.space.communicator().first_text(fault); !first.empty())
    throw std::invalid_argument(text("Cannot set the field ", name, ": ", first));
}

std::vector<Simulation::Node> nodes_of(const Model &model, const std::string &name)
{
  const Kind kind = model.values(name).kind;
  std::vector<Simulation::Node> nodes;
  for_each_node(model.space, kind, [&](std::size_t i, const Chart &chart, const Reference<double> &at) {
    nodes.push_back({model.mesh.domain().location(chart.point(at)), model.operators.weights(kind)[i]});
  });
  return nodes;
}

std::vector<double> get_field(const Model &model, const std::string &name)
{
  const NodalField field = model.values(name);
  std::vector<double> values;
  if (field.role == Role::scalar) {
    for_each_node(model.space, field.kind, [&](std::size_t i, const Chart &, const Reference<double> &) {
      for (const Nodal &level : field.levels)
        values.push_back(level[i]);
    });
    return values;
  }
  const NodalField first = model.values(wind_names(model)[0]);
  const NodalField second = model.values(wind_names(model)[1]);
  for_each_node(model.space, field.kind, [&](std::size_t i, const Chart &chart, const Reference<double> &at) {
    const std::array<double, 2> along = direction(model.mesh.domain(), field.role, chart, at);
    for (std::size_t k = 0; k < field.levels.size(); ++k)
      values.push_back(along[0] * first.levels[k][i] + along[1] * second.levels[k][i]);
  });
  return values;
}

void set_field(Model &model, const std::string &name, const std::vector<double> &values)
{
  const std::vector<double> old = get_field(model, name);
  refuse_to_set(model, name,
                values.size() != old.size() ? text("it has ", old.size(), " values on a rank that gave ",
                                                   values.size(), ". Start from get().")
                : std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); })
                    ? ""
                    : "a value is not finite.");
  if (!differs_anywhere(model, values != old))
    return;

  NodalField field = model.values(name);
  std::size_t next = 0;
  if (field.role == Role::scalar) {
    for_each_node(model.space, field.kind, [&](std::size_t i, const Chart &, const Reference<double> &) {
      for (Nodal &level : field.levels)
        level[i] = values[next++];
    });
    model.set_values({{name, std::move(field)}});
    return;
  }
  const std::array<std::string, 2> names = wind_names(model);
  std::array<NodalField, 2> wind{model.values(names[0]), model.values(names[1])};
  for_each_node(model.space, field.kind, [&](std::size_t i, const Chart &chart, const Reference<double> &at) {
    const std::array<double, 2> along = direction(model.mesh.domain(), field.role, chart, at);
    for (std::size_t k = 0; k < field.levels.size(); ++k, ++next)
      for (int d = 0; d < 2; ++d)
        wind[d].levels[k][i] += along[d] * (values[next] - old[next]);
  });
  model.set_values({{names[0], std::move(wind[0])}, {names[1], std::move(wind[1])}});
}

void set_field(Model &model, const std::string &name, const std::vector<DistributedVector> &levels)
{
  NodalField field = model.values(name);
  const std::size_t size = model.space.n_modes(field.kind);
  const auto is_fit = [&](const DistributedVector &vector) {
    return vector.locally_owned_size() == size &&
           std::all_of(vector.begin(), vector.end(), [](double value) { return std::isfinite(value); });
  };
  refuse_to_set(model, name,
                levels.size() != field.levels.size()
                    ? text("it needs ", field.levels.size(), " vectors, one for each level.")
                : std::all_of(levels.begin(), levels.end(), is_fit)
                    ? ""
                    : "a vector is not finite, or not of its present DoFHandler.");

  // Only the change goes from modes to nodes, so that what is unchanged stays exact.
  bool differs = false;
  for (std::size_t k = 0; k < levels.size(); ++k) {
    Field change = model.vertical() != nullptr ? Field(model.space, field.kind, field.levels[k])
                                               : product_named(model, name);
    double *modes = change.cell(0) - model.space.first_mode(field.kind, 0);
    for (std::size_t m = 0; m < size; ++m) {
      modes[m] = levels[k].local_element(m) - modes[m];
      differs = differs || modes[m] != 0;
    }
    const Nodal nodal = change.nodal();
    for_each_index(nodal.size(), [&](std::size_t i) { field.levels[k][i] += nodal[i]; });
  }
  if (differs_anywhere(model, differs))
    model.set_values({{name, std::move(field)}});
}
} // namespace bora::internal
