#include "output/vtu_output.h"

#include <bora/numerics/place.h>

#include "discretization/sites.h"
#include "files/atomic_file.h"
#include "files/run_files.h"

#include <deal.II/base/data_out_base.h>

#include <sstream>

namespace bora::internal
{
namespace
{
namespace out = dealii::DataOutBase;

/// The rows of its data are the products, the degree, the rank, the Cartesian velocity and the point.
out::Patch<2, 3> make_patch(const FieldList &fields, int cell)
{
  const Space &space = fields.front()->space();
  const Chart &chart = space.chart(cell);
  const int n = space.size(Kind::velocity, cell);
  std::vector<double> points(n);
  for (int i = 0; i < n; ++i)
    points[i] = 2. * i / (n - 1) - 1;
  const std::vector<Site> sites = sites_in_cells(cell, cell + 1, points);
  const std::vector<std::vector<double>> values = values_at(fields, sites);
  const auto u = static_cast<std::size_t>(
      std::find_if(fields.begin(), fields.end(),
                   [](const Field *f) { return f->role() == Role::first_component; }) -
      fields.begin());

  out::Patch<2, 3> patch;
  patch.reference_cell = dealii::ReferenceCells::Quadrilateral;
  patch.n_subdivisions = n - 1;
  patch.patch_index = cell;
  patch.points_are_available = true;
  patch.data.reinit(fields.size() + 8, sites.size());
  for (std::size_t s = 0; s < sites.size(); ++s) {
    const auto [east, north] = space.domain().directions(chart.point(sites[s].at));
    const Vector3 velocity = values[u][s] * east + values[u + 1][s] * north;
    const Vector3 point = space.domain().scale() * chart.point(sites[s].at);
    std::size_t row = 0;
    for (const std::vector<double> &field : values)
      patch.data(row++, s) = static_cast<float>(field[s]);
    for (const double value : {1. * space.degree(cell), 1. * space.communicator().rank(), velocity.x,
                               velocity.y, velocity.z, point.x, point.y, point.z})
      patch.data(row++, s) = static_cast<float>(value);
  }
  return patch;
}
} // namespace

void write_vtu(const std::filesystem::path &folder, unsigned index, double time,
               const std::vector<Product> &products)
{
  const FieldList fields = fields_of(products);
  const Space &space = fields.front()->space();
  const Communicator &ranks = space.communicator();
  std::vector<std::string> names;
  names.reserve(products.size());
  for (const Product &product : products)
    names.push_back(product.name);
  names.insert(names.end(), {"degree", "rank", "velocity", "velocity", "velocity"});
  const std::vector vectors{std::tuple<unsigned, unsigned, std::string,
                                       dealii::DataComponentInterpretation::DataComponentInterpretation>{
      names.size() - 3, names.size() - 1, "velocity",
      dealii::DataComponentInterpretation::component_is_part_of_vector}};
  out::VtkFlags flags(time, index, false);
  flags.write_higher_order_cells = true;
#if DEAL_II_VERSION_GTE(9, 5, 0)
  flags.compression_level = out::CompressionLevel::best_speed;
#else
  flags.compression_level = out::VtkFlags::best_speed;
#endif

  ranks.fail_together([&] {
    std::vector<out::Patch<2, 3>> patches;
    patches.reserve(space.n_cells());
    for (int cell = 0; cell < space.n_cells(); ++cell)
      patches.push_back(make_patch(fields, cell));
    std::ostringstream piece;
    out::write_vtu(patches, names, vectors, flags, piece);
    write_atomically(folder / run_files::solution_piece(index, ranks.rank()), piece.str());
  });
  ranks.on_root([&] {
    std::vector<std::string> pieces(ranks.size());
    for (int rank = 0; rank < ranks.size(); ++rank)
      pieces[rank] = std::filesystem::path(run_files::solution_piece(index, rank)).filename();
    std::ostringstream list;
    out::write_pvtu_record(list, pieces, names, vectors, flags);
    write_atomically(folder / run_files::solution(index), list.str());
  });
}
} // namespace bora::internal
