#include "columns/flux_system.h"
#include "columns/level_operators.h"
#include "kernel.h"
#include "transport/line_transport.h"

#include <memory>

namespace bora::internal
{
namespace
{
/// Nodes of a cell along one direction, and levels of a layer.
constexpr int m = 5;
constexpr int n = 4;

constexpr int n_layers = 5;
constexpr int n_levels = n * n_layers;
constexpr int cube_edge = 8;

/// The additions and multiplications of LineTransport for one cell and lane, if trajectories take one step
/// and the air comes from two cells.
constexpr double line_flops(int nodes, int n_fields)
{
  const int to_powers = (nodes + 1) * (2 * nodes + 1);
  const int wind = to_powers + 8 * nodes;
  const int trajectories = nodes * (7 + 2 * (2 * nodes + 3));
  const int cut = to_powers + 2 * (6 * nodes + 3);
  const int piece = (nodes + 1) * (14 * nodes + 2 * nodes * nodes) + nodes * nodes;
  const int fields = (2 * n_fields + 1) * 2 * nodes * nodes + n_fields * nodes;
  return wind + trajectories + cut + 2 * piece + fields;
}

/// The five variables move by a third of a cell. The first and last of the @p n_cells are only sources.
Kernel line_transport(const char *name, int nodes, int n_cells)
{
  constexpr int n_fields = 5;
  const int size = nodes * n_cells;
  std::vector<double> edges;
  for (int edge = 0; edge <= n_cells; ++edge)
    edges.push_back(edge);
  return {name, lanes * (n_cells - 2) * line_flops(nodes, n_fields), 0,
          [=, transport = LineTransport<double>(1), shift = Array<Pack>(size + 1, Pack(1. / 3)),
           values = Array<Pack>(2 * n_fields * size, Pack(1.))]() mutable {
            std::array<Pack *, 2 * n_fields> fields{};
            for (int f = 0; f < 2 * n_fields; ++f)
              fields[f] = &values[f * size];
            transport.trace(nodes, {n_cells, edges.data(), shift.data(), 1, n_cells - 1, 0, n_cells});
            transport.carry(1, n_cells - 1, {n_fields, fields.data(), fields.data() + n_fields});
          }};
}

MeshLayout cube()
{
  MeshParameters parameters;
  parameters.cells = {cube_edge};
  return make_layout(parameters);
}

struct Air
{
  Air()
  {
    for (VolumeField *field : {&u, &v})
      field->fill(1);
    for (std::size_t c = 0; c < u.n_columns(); ++c)
      system.factorize(c, u.column(c), v.column(c));
  }

  /// As the preconditioner calls it.
  void solve_columns()
  {
    std::array<Pack, n_levels + 1> flux;
    for (std::size_t c = 0; c < u.n_columns(); ++c)
      system.solve(c, nullptr, u.column(c), flux.data(), nullptr, slopes.column(c));
  }

  Mesh mesh{cube(), Communicator(MPI_COMM_SELF)};
  Space space{mesh, m - 1, 0};
  Operators operators{space};
  LevelOperators<double> levels{operators, n_levels};
  VolumeField u{space, n_levels};
  VolumeField v{space, n_levels};
  VolumeField slopes{space, n_levels};
  VerticalGrid grid{{n_layers, n - 1}};
  FluxSystem<double> system{grid, u.n_columns()};
};
} // namespace

std::vector<Kernel> atmosphere_kernels()
{
  const auto air = std::make_shared<Air>();
  const double squares = 1. * air->space.n_cells() * n_levels;
  const double layers = 1. * air->space.n_cells() * m * m * n_layers;
  constexpr int derivatives = 4 * m * m * (m + 2);
  constexpr int traces = 16 * m; // Those of four faces are written, copied to the neighbours, and read.
  constexpr int factors = n + n * (n + 1) / 2;
  return {line_transport("3D transport along a ring", m, 4 * cube_edge + 2),
          line_transport("3D transport along a column", n, n_layers + 2),
          {"3D gradient", squares * (derivatives + 14 * m * m), squares * 8 * (4 * m * m + traces),
           [=] { air->levels.gradient(air->u); }},
          {"3D divergence", squares * (derivatives + 15 * m * m), squares * 8 * (5 * m * m + traces),
           [=] { air->levels.divergence(air->u, air->v); }},
          {"3D solve in columns", layers * (6 * n * (n + 1) + 2 * n), layers * 8 * (factors + 2 * n),
           [=] { air->solve_columns(); }}};
}
} // namespace bora::internal
