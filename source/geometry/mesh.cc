#include "geometry/mesh.h"

#include <bora/base/errors.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/fe/fe_tools.h>
#include <deal.II/fe/mapping_q_cache.h>
#include <deal.II/grid/manifold_lib.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/grid/tria_iterator.h>

#include <numeric>

namespace bora::internal
{
namespace
{
using CellIterator = dealii::Triangulation<2, 3>::cell_iterator;

dealii::Point<3> in_metres(const Chart &chart, const Reference<double> &at)
{
  const Vector3 point = chart.scale() * chart.point(at);
  return {point.x, point.y, point.z};
}

dealii::Point<3> corner(const Chart &chart, int vertex)
{
  return in_metres(chart, {vertex % 2 == 0 ? -1. : 1., vertex < 2 ? -1. : 1.});
}

Chart chart_of(const MeshLayout &layout, CellIterator cell)
{
  Patch part;
  for (; cell->level() > 0; cell = cell->parent()) {
    int child = 0;
    while (cell->parent()->child(child) != cell)
      ++child;
    const int column = child % 2;
    const int row = child / 2;
    part = {(part.x0 + column) / 2, (part.x1 + column) / 2, (part.y0 + row) / 2, (part.y1 + row) / 2};
  }
  return layout.chart(cell->index(), part);
}

/// Visits the leaves in the order of p4est's curve.
template <typename Visit>
void for_each_leaf(const CellIterator &cell, const Visit &visit)
{
  if (cell->is_active())
    visit(cell);
  else
    for (unsigned child = 0; child < cell->n_children(); ++child)
      for_each_leaf(cell->child(child), visit);
}
} // namespace

struct Mesh::Forest : dealii::parallel::distributed::Triangulation<2, 3>
{
  using dealii::parallel::distributed::Triangulation<2, 3>::Triangulation;
};

Mesh::Mesh(MeshLayout recipe, const Communicator &communicator)
    : layout(std::move(recipe)), ranks(communicator), forest(std::make_unique<Forest>(communicator.get()))
{
  std::vector<dealii::Point<3>> vertices(layout.n_vertices);
  std::vector<dealii::CellData<2>> coarse_cells(layout.coarse_cells.size());
  for (int c = 0; c < static_cast<int>(coarse_cells.size()); ++c) {
    const Chart chart = layout.chart(c, {});
    for (int v = 0; v < 4; ++v) {
      coarse_cells[c].vertices[v] = layout.coarse_cells[c][v];
      vertices[layout.coarse_cells[c][v]] = corner(chart, v);
    }
  }
  forest->create_triangulation(vertices, coarse_cells, {});
  forest->refine_global(layout.uniform_levels);
  if (layout.local_levels)
    refine_locally();
  collect_cells();
  if (ranks.min(n_cells()) == 0)
    throw InputError(text("This mesh of ", n_global_cells(), " cells cannot be shared among ", ranks.size(),
                          " ranks, as cells move in groups of up to four. Use fewer ranks or more cells."));
}

Mesh::~Mesh() = default;

void Mesh::refine_locally()
{
  for (int level = 0;; ++level) {
    int flagged = 0;
    ranks.fail_together([&] {
      for (const auto &cell : forest->active_cell_iterators())
        if (cell->is_locally_owned() && cell->level() == layout.uniform_levels + level &&
            layout.local_levels(chart_of(layout, cell)) > level) {
          cell->set_refine_flag();
          ++flagged;
        }
    });
    if (ranks.sum(flagged) == 0)
      return;
    forest->execute_coarsening_and_refinement();
  }
}

void Mesh::collect_cells()
{
  owned.clear();
  for (const auto coarse : forest->get_p4est_tree_to_coarse_cell_permutation())
    for_each_leaf(CellIterator(forest.get(), 0, static_cast<int>(coarse)), [&](const CellIterator &cell) {
      if (cell->is_artificial())
        return;
      const Chart chart = chart_of(layout, cell);
      for (int v = 0; v < 4; ++v)
        cell->vertex(v) = corner(chart, v);
      if (cell->is_locally_owned())
        owned.push_back({chart, cell->level(), cell->index()});
    });
  // Attached only now: the charts, not the manifold, place new vertices.
  if (domain().is_curved()) {
    forest->set_all_manifold_ids(0);
    forest->set_manifold(0, dealii::SphericalManifold<2, 3>());
  }

  const std::vector<CellKey> counts = ranks.all_gather(std::vector<CellKey>{n_cells()});
  first_keys.assign(counts.size() + 1, 0);
  std::partial_sum(counts.begin(), counts.end(), first_keys.begin() + 1);
}

const dealii::Triangulation<2, 3> &Mesh::triangulation() const
{
  return *forest;
}

std::shared_ptr<const dealii::Mapping<2, 3>> Mesh::make_mapping(int degree) const
{
  const dealii::QGaussLobatto<2> support(degree + 1);
  const std::vector<unsigned> lexicographic =
      dealii::FETools::hierarchic_to_lexicographic_numbering<2>(degree);
  auto mapping = std::make_shared<dealii::MappingQCache<2, 3>>(degree);
  mapping->initialize(*forest, [&](const CellIterator &cell) {
    const Chart chart = chart_of(layout, cell);
    std::vector<dealii::Point<3>> points;
    points.reserve(lexicographic.size());
    for (const unsigned q : lexicographic)
      points.push_back(in_metres(chart, {2 * support.point(q)[0] - 1, 2 * support.point(q)[1] - 1}));
    return points;
  });
  return mapping;
}

void Mesh::repartition(const std::vector<unsigned> &costs, std::vector<std::vector<double>> &data)
{
  std::vector<unsigned> weights(forest->n_active_cells());
  for (int c = 0; c < n_cells(); ++c)
    weights[CellIterator(forest.get(), owned[c].level, owned[c].index)->active_cell_index()] = costs[c];
  const boost::signals2::scoped_connection connection = forest->signals.weight.connect(
      [&](const CellIterator &cell, auto /*status*/) { return weights[cell->active_cell_index()]; });

  const CellKey old_first = key(0);
  forest->reset_all_manifolds();
  forest->repartition();
  collect_cells();

  // A message lists, for each cell in order, the number of its values and then the values.
  std::map<int, std::vector<double>> outgoing;
  for (std::size_t c = 0; c < data.size(); ++c) {
    const auto next =
        std::upper_bound(first_keys.begin(), first_keys.end(), old_first + static_cast<CellKey>(c));
    std::vector<double> &message = outgoing[static_cast<int>(next - first_keys.begin()) - 1];
    message.push_back(static_cast<double>(data[c].size()));
    message.insert(message.end(), data[c].begin(), data[c].end());
  }
  data.clear();
  for (const auto &[sender, message] : ranks.send_to_some(outgoing))
    for (auto count = message.begin(); count != message.end(); count += 1 + static_cast<int>(*count))
      data.emplace_back(count + 1, count + 1 + static_cast<int>(*count));
}
} // namespace bora::internal
