#include "columns/level_operators.h"

#include "discretization/cell_kernels.h"
#include "numerics/prefetch.h"

#include <cassert>

namespace bora::internal
{
namespace
{
/// One level's packs, which lie a column apart.
template <typename Value>
struct OnLevel
{
  Value *first;
  std::ptrdiff_t stride;

  Value &operator[](int i) const { return first[i * stride]; }
  OnLevel operator+(int i) const { return {first + i * stride, stride}; }
};

template <typename Value>
OnLevel<Value> on_level(Value *columns, int level, int n_levels)
{
  return {columns + level, n_levels};
}

/// Calls `work(kernels, c)` with the CellKernels of batch @p b, and its first pack of columns.
template <typename Work>
void in_batch(const Space &space, std::size_t b, const Work &work)
{
  const Space::Batch &batch = space.batches()[b];
  with_size<2, max_pressure_degree + 1>(batch.degree + 1, [&](auto size) {
    work(CellKernels<decltype(size)::value, decltype(size)::value>(), batch.start(Kind::pressure) / lanes);
  });
}
} // namespace

LevelOperators::LevelOperators(const Operators &operators, int n_levels)
    : operators(&operators), n_levels(n_levels), faces(operators.space(), Kind::pressure, n_levels),
      own(faces.make_traces()), neighbours(faces.make_traces()),
      local_bounds(operators.space().n_nodes(Kind::pressure) / lanes)
{
  const Space &space = operators.space();
  assert(space.velocity_excess() == 0);
  Pack largest(0.);
  for (const Space::Batch &batch : space.batches()) {
    // On [-1, 1] the centred derivative at n nodes has eigenvalues below n²/2.
    const int n_nodes = (batch.degree + 1) * (batch.degree + 1);
    for (int node = 0; node < n_nodes; ++node) {
      const std::size_t c = batch.start(Kind::pressure) / lanes + node;
      Pack sum(0.);
      for (int i = 0; i < 4; ++i) {
        const Pack slope =
            pack_of(operators.flux_metric(i / 2, i % 2), c) / pack_of(operators.area(Kind::velocity), c);
        sum += slope * slope;
      }
      local_bounds[c] = n_nodes * n_nodes / 4. * sum;
      largest = max(largest, local_bounds[c]);
    }
  }
  eigenvalue_bound = space.communicator().max(largest_lane(largest));
}

void LevelOperators::exchange_traces(const Pack *scalar) const
{
  faces.exchange(FaceExchange::Quantity::value, own, neighbours, [&](std::size_t b) {
    in_batch(operators->space(), b, [&](const auto &kernels, std::size_t first) {
      const int n_nodes = kernels.m * kernels.m;
      const int n_traces = n_faces * kernels.m;
      for (int k = 0; k < n_levels; ++k) {
        prefetch(scalar + (first + n_nodes) * n_levels + k * n_nodes, n_nodes);
        prefetch(as_packs(&own[faces.start(b)]) + (n_levels + k) * n_traces, n_traces);
        kernels.traces(on_level(scalar + first * n_levels, k, n_levels),
                       on_level(as_packs(&own[faces.start(b)]), k, n_levels));
      }
    });
  });
}

void LevelOperators::gradient_in_batch(std::size_t b, const Pack *scalar, Pack *u, Pack *v) const
{
  in_batch(operators->space(), b, [&](const auto &kernels, std::size_t first) {
    for (int k = 0; k < n_levels; ++k)
      kernels.gradient(on_level(scalar + first * n_levels, k, n_levels),
                       on_level(as_packs(&neighbours[faces.start(b)]), k, n_levels), on_level(u, k, n_levels),
                       on_level(v, k, n_levels));
    for (std::size_t c = first; c < first + kernels.m * kernels.m; ++c) {
      const Pack inverse_area = 1. / pack_of(operators->area(Kind::velocity), c);
      const auto metric = [&](int d, int axis) {
        return inverse_area * pack_of(operators->flux_metric(d, axis), c);
      };
      const std::array<Pack, 4> slopes{metric(0, 0), metric(1, 0), metric(0, 1), metric(1, 1)};
      for (Pack *end = u + n_levels; u < end; ++u, ++v) {
        const Pack along_x = *u;
        *u = slopes[0] * along_x + slopes[1] * *v;
        *v = slopes[2] * along_x + slopes[3] * *v;
      }
    }
  });
}

void LevelOperators::start_divergence(std::size_t b, const Pack *u, const Pack *v, VolumeField &result) const
{
  in_batch(operators->space(), b, [&](const auto &kernels, std::size_t first) {
    const auto metric = [&](int d, int axis) {
      return as_packs(operators->flux_metric(d, axis).data()) + first;
    };
    const std::array<const Pack *, 4> flux{metric(0, 0), metric(0, 1), metric(1, 0), metric(1, 1)};
    std::fill_n(result.column(first), kernels.m * kernels.m * n_levels, Pack(0.));
    for (int k = 0; k < n_levels; ++k) {
      const auto level_u = on_level(u, k, n_levels);
      const auto level_v = on_level(v, k, n_levels);
      typename std::decay_t<decltype(kernels)>::VelocityValues x, y;
      for (int node = 0; node < kernels.m * kernels.m; ++node) {
        x[node] = flux[0][node] * level_u[node] + flux[1][node] * level_v[node];
        y[node] = flux[2][node] * level_u[node] + flux[3][node] * level_v[node];
      }
      kernels.add_divergence(x.data(), y.data(), on_level(result.column(first), k, n_levels),
                             on_level(as_packs(&own[faces.start(b)]), k, n_levels));
    }
  });
}

void LevelOperators::finish_divergence(VolumeField &result) const
{
  for (std::size_t b = 0; b < operators->space().batches().size(); ++b)
    in_batch(operators->space(), b, [&](const auto &kernels, std::size_t first) {
      const int n_nodes = kernels.m * kernels.m;
      const int n_traces = n_faces * kernels.m;
      for (int k = 0; k < n_levels; ++k) {
        prefetch(result.column(first) + (n_levels + k) * n_nodes, n_nodes);
        prefetch(as_packs(&neighbours[faces.start(b)]) + (n_levels + k) * n_traces, n_traces);
        kernels.add_lift(on_level(as_packs(&neighbours[faces.start(b)]), k, n_levels),
                         on_level(result.column(first), k, n_levels));
      }
      for (std::size_t c = first; c < first + kernels.m * kernels.m; ++c) {
        const Pack inverse_area = 1. / pack_of(operators->area(Kind::pressure), c);
        for (Pack *value = result.column(c), *end = value + n_levels; value < end; ++value)
          *value *= inverse_area;
      }
    });
}

VolumeVector LevelOperators::gradient(const VolumeField &scalar) const
{
  assert(scalar.n_levels() == n_levels);
  const Space &space = operators->space();
  exchange_traces(scalar.column(0));
  VolumeVector result{VolumeField(space, n_levels, Role::first_component),
                      VolumeField(space, n_levels, Role::second_component)};
  for (std::size_t b = 0; b < space.batches().size(); ++b)
    gradient_in_batch(b, scalar.column(0), result[0].column(first_column(b)),
                      result[1].column(first_column(b)));
  return result;
}

VolumeField LevelOperators::divergence(const VolumeField &u, const VolumeField &v) const
{
  assert(u.n_levels() == n_levels && v.n_levels() == n_levels);
  VolumeField result(operators->space(), n_levels);
  faces.exchange(FaceExchange::Quantity::flux, own, neighbours, [&](std::size_t b) {
    start_divergence(b, u.column(first_column(b)), v.column(first_column(b)), result);
  });
  finish_divergence(result);
  return result;
}

VolumeField LevelOperators::divergence_of_response(const Pack *scalar, const Response &respond) const
{
  const Space &space = operators->space();
  const std::size_t largest = (space.max_degree() + 1) * (space.max_degree() + 1) * n_levels;
  batch_vector.resize(2 * largest);
  Pack *const u = batch_vector.data();
  Pack *const v = u + largest;
  VolumeField result(space, n_levels);
  exchange_traces(scalar);
  faces.exchange(FaceExchange::Quantity::flux, own, neighbours, [&](std::size_t b) {
    gradient_in_batch(b, scalar, u, v);
    for (int n = space.batches()[b].degree + 1, node = 0; node < n * n; ++node) {
      prefetch(scalar + (first_column(b) + n * n + node) * n_levels, n_levels);
      prefetch(result.column(first_column(b) + node), n_levels);
      if (node < n_faces * n) {
        prefetch(as_packs(&neighbours[faces.start(b)]) + (n_faces * n + node) * n_levels, n_levels);
        prefetch(as_packs(&own[faces.start(b)]) + node * n_levels, n_levels);
      }
      respond(first_column(b) + node, u + node * n_levels, v + node * n_levels);
    }
    start_divergence(b, u, v, result);
  });
  finish_divergence(result);
  return result;
}

VolumeField LevelOperators::curl(const VolumeField &u, const VolumeField &v) const
{
  // As a divergence it needs no derivatives of the frames, but takes the wind along a wall for zero.
  if (operators->space().domain().is_curved())
    return divergence(v, tabulate_like(u, [&](std::size_t i) { return -u[i]; }));
  const VolumeVector of_u = gradient(u);
  const VolumeVector of_v = gradient(v);
  return tabulate_like(u, [&](std::size_t i) { return of_v[0][i] - of_u[1][i]; });
}
} // namespace bora::internal
