#include "output/vtu_output.h"

#include "discretization/sites.h"
#include "files/atomic_file.h"
#include "files/run_files.h"
#include "output/air_variables.h"

#include <deal.II/base/data_out_base.h>

#include <sstream>

namespace bora::internal
{
namespace
{
namespace out = dealii::DataOutBase;

/// @p n points from -1 to 1.
std::vector<double> even_points(int n)
{
  std::vector<double> points(n);
  for (int i = 0; i < n; ++i)
    points[i] = 2. * i / (n - 1) - 1;
  return points;
}

/// A Lagrange cell of @p n points a direction. The rows of its data are the fields, and then those of
/// finish_point().
template <int dim>
out::Patch<dim, 3> empty_patch(int n, std::size_t index, std::size_t n_fields)
{
  out::Patch<dim, 3> patch;
  patch.reference_cell = dealii::ReferenceCells::get_hypercube<dim>();
  patch.n_subdivisions = n - 1;
  patch.patch_index = index;
  patch.points_are_available = true;
  patch.data.reinit(n_fields + 8, dealii::Utilities::pow(n, dim));
  return patch;
}

void finish_point(dealii::Table<2, float> &data, std::size_t index, const Space &space, int cell,
                  const Vector3 &velocity, const Vector3 &point)
{
  std::size_t row = data.n_rows() - 8;
  for (const double value : {1. * space.degree(cell), 1. * space.communicator().rank(), velocity.x,
                             velocity.y, velocity.z, point.x, point.y, point.z})
    data(row++, index) = static_cast<float>(value);
}

out::Patch<2, 3> make_patch(const std::vector<Product> &products, const std::vector<FieldVariable> &variables,
                            int cell)
{
  const FieldList fields = fields_of(products);
  const Space &space = fields.front()->space();
  const Chart &chart = space.chart(cell);
  const int n = space.size(Kind::velocity, cell);
  const std::vector<Site> sites = sites_in_cells(cell, cell + 1, even_points(n));
  const auto u = std::find_if(fields.begin(), fields.end(),
                              [](const Field *f) { return f->role() == Role::first_component; });
  const std::vector<std::vector<double>> wind = values_at({u[0], u[1]}, sites);

  out::Patch<2, 3> patch = empty_patch<2>(n, cell, variables.size());
  std::vector<double> layers;
  sample_products(products, variables, sites, layers);
  for (std::size_t s = 0; s < sites.size(); ++s) {
    const auto [east, north] = space.domain().directions(chart.point(sites[s].at));
    const Vector3 velocity = wind[0][s] * east + wind[1][s] * north;
    const Vector3 point = space.domain().scale() * chart.point(sites[s].at);
    for (std::size_t row = 0; row < variables.size(); ++row)
      patch.data(row, s) = static_cast<float>(layers[row * sites.size() + s]);
    finish_point(patch.data, s, space, cell, velocity, point);
  }
  return patch;
}

/// One hexahedron for each layer over the @p cell. The @p column has @p n_fields to write, and then u, v and
/// w.
void add_column_patches(const AirFields &air, AirColumn &column, int cell, std::size_t n_fields,
                        double exaggeration, std::vector<out::Patch<3, 3>> &patches)
{
  const Space &space = air.space();
  const Chart &chart = space.chart(cell);
  const int n = std::max(space.size(Kind::pressure, cell), air.vertical().layer_size);
  const std::size_t first = patches.size();
  for (int layer = 0; layer < air.vertical().n_layers(); ++layer)
    patches.push_back(empty_patch<3>(n, patches.size(), n_fields));

  const std::vector<double> points = even_points(n);
  const std::vector<Site> sites = sites_in_cells(cell, cell + 1, points);
  for (std::size_t s = 0; s < sites.size(); ++s) {
    const Vector3 foot = chart.point(sites[s].at);
    const auto [east, north] = space.domain().directions(foot);
    const Vector3 up = cross(east, north);
    column.move_over(sites[s]);
    for (int layer = 0; layer < air.vertical().n_layers(); ++layer)
      for (int k = 0; k < n; ++k) {
        column.move_within(layer, points[k]);
        dealii::Table<2, float> &data = patches[first + layer].data;
        const std::size_t index = k * sites.size() + s;
        for (std::size_t row = 0; row < n_fields; ++row)
          data(row, index) = static_cast<float>(column.value(row));
        finish_point(data, index, space, cell,
                     column.value(n_fields) * east + column.value(n_fields + 1) * north +
                         column.value(n_fields + 2) * up,
                     space.domain().scale() * foot + exaggeration * column.height() * up);
      }
  }
}

/// Writes the patches of @p add_patches, whose data begin with the rows called @p names.
template <int dim>
void write_patches(const std::filesystem::path &folder, unsigned index, double time,
                   const Communicator &ranks, std::vector<std::string> names,
                   const std::function<void(std::vector<out::Patch<dim, 3>> &)> &add_patches)
{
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
    std::vector<out::Patch<dim, 3>> patches;
    add_patches(patches);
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
} // namespace

void write_vtu(const std::filesystem::path &folder, unsigned index, double time,
               const std::vector<Product> &products, const std::vector<FieldVariable> &variables)
{
  const Space &space = products.front().field.space();
  write_patches<2>(folder, index, time, space.communicator(), names_of(variables), [&](auto &patches) {
    for (int cell = 0; cell < space.n_cells(); ++cell)
      patches.push_back(make_patch(products, variables, cell));
  });
}

void write_vtu(const std::filesystem::path &folder, unsigned index, double time, const AirFields &air,
               const std::vector<FieldVariable> &variables, double exaggeration)
{
  std::vector<std::string> names;
  for (const FieldVariable &variable : variables)
    if (variable.extent == Extent::volume && variable.name != "z")
      names.push_back(variable.name);
  names.emplace_back("z");
  std::vector<std::string> with_wind = names;
  with_wind.insert(with_wind.end(), {"u", "v", "w"});
  AirColumn column(air, with_wind);
  write_patches<3>(folder, index, time, air.space().communicator(), names, [&](auto &patches) {
    for (int cell = 0; cell < air.space().n_cells(); ++cell)
      add_column_patches(air, column, cell, names.size(), exaggeration, patches);
  });
}
} // namespace bora::internal
