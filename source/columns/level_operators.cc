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
} // namespace

template <typename Real>
template <typename Work>
void LevelOperators<Real>::in_batch(std::size_t b, const Work &work) const
{
  const Space::Batch &batch = batches()[b];
  with_size<2, max_pressure_degree + 1>(batch.degree + 1, [&](auto size) {
    work(CellKernels<decltype(size)::value, decltype(size)::value, Real>(), batch.first_pack);
  });
}

template <typename Real>
LevelOperators<Real>::LevelOperators(const Operators &operators, int n_levels)
    : space(&operators.space()), n_levels(n_levels), faces(*space, Kind::pressure, n_levels),
      geometry(*space, n_geometry_levels), own(faces.make_traces()), neighbours(faces.make_traces()),
      local_bounds(geometry.n_columns())
{
  assert(space->velocity_excess() == 0);
  for (int i = 0; i < 4; ++i)
    geometry.set_level(i, operators.flux_metric(i / 2, i % 2));
  geometry.set_level(area_level, operators.area(Kind::velocity));
  geometry.set_level(inverse_weight_level, operators.area(Kind::pressure));
  for (Array<Pack> &component : batch_vector)
    component.resize(batches().back().n_nodes() * n_levels);

  Pack largest(0.);
  for (const Space::Batch &batch : batches())
    for (std::size_t c = batch.first_pack; c < batch.end_pack(); ++c) {
      geometry.column(c)[inverse_area_level] = 1. / area(c);
      geometry.column(c)[inverse_weight_level] = 1. / geometry.column(c)[inverse_weight_level];
      Pack sum(0.);
      for (int i = 0; i < 4; ++i)
        sum += reference_slope(c, i / 2, i % 2) * reference_slope(c, i / 2, i % 2);
      // On [-1, 1] the centred derivative at n nodes has eigenvalues below n²/2.
      local_bounds[c] = batch.n_nodes() * batch.n_nodes() / 4. * sum;
      largest = max(largest, local_bounds[c]);
    }
  eigenvalue_bound = space->communicator().max(largest_lane(largest));
  find_open_faces();
}

template <typename Real>
void LevelOperators<Real>::find_open_faces()
{
  for (std::size_t b = 0; b < batches().size(); ++b)
    for (int face = 0; face < n_faces; ++face) {
      const Space::Batch &batch = batches()[b];
      const int n_packs = (batch.degree + 1) * n_levels;
      OpenFace open{Pack(1.), faces.start(b) + face * n_packs * lanes_of<Real>, n_packs};
      for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
        if (space->domain().is_open(face / 2) && space->graph()[batch.cells[lane]].faces[face].empty())
          as_numbers(&open.signs)[lane] = -1;
      if (any(open.signs < Pack(0.)))
        open_faces.push_back(open);
    }
}

template <typename Real>
void LevelOperators<Real>::exchange_traces(const Pack *scalar) const
{
  faces.exchange(FaceQuantity::value, own, neighbours, [&](std::size_t b) {
    in_batch(b, [&](const auto &kernels, std::size_t first) {
      const int n_nodes = kernels.m * kernels.m;
      for (int k = 0; k < n_levels; ++k) {
        prefetch(scalar + (first + n_nodes) * n_levels + k * n_nodes, n_nodes);
        kernels.traces(on_level(scalar + first * n_levels, k, n_levels),
                       on_level(as_packs(&own[faces.start(b)]), k, n_levels));
      }
    });
  });
}

template <typename Real>
void LevelOperators<Real>::gradient_in_batch(std::size_t b, const Pack *scalar) const
{
  in_batch(b, [&](const auto &kernels, std::size_t first) {
    constexpr int n_nodes = std::decay_t<decltype(kernels)>::m * std::decay_t<decltype(kernels)>::m;
    std::array<std::array<Pack, 4>, n_nodes> slopes;
    for (int node = 0; node < n_nodes; ++node)
      for (int i = 0; i < 4; ++i)
        slopes[node][i] = reference_slope(first + node, i % 2, i / 2);
    const int stride = n_levels;
    const Pack *traces = as_packs(&neighbours[faces.start(b)]);
    for (int k = 0; k < stride; ++k) {
      prefetch(scalar + (first + n_nodes) * stride + k * n_nodes, n_nodes);
      prefetch(traces + (stride + k) * n_faces * kernels.m, n_faces * kernels.m);
      std::array<Pack, n_nodes> x, y;
      kernels.gradient(on_level(scalar + first * stride, k, stride), on_level(traces, k, stride), x.data(),
                       y.data());
      const auto u = on_level(batch_vector[0].data(), k, stride);
      const auto v = on_level(batch_vector[1].data(), k, stride);
      for (int node = 0; node < n_nodes; ++node) {
        u[node] = slopes[node][0] * x[node] + slopes[node][1] * y[node];
        v[node] = slopes[node][2] * x[node] + slopes[node][3] * y[node];
      }
    }
  });
}

template <typename Real>
void LevelOperators<Real>::visit_columns(std::size_t b, const Response &work) const
{
  const Space::Batch &batch = batches()[b];
  for (int node = 0; node < batch.n_nodes(); ++node)
    work(batch.first_pack + node, &batch_vector[0][node * n_levels], &batch_vector[1][node * n_levels]);
}

template <typename Real>
void LevelOperators<Real>::start_divergence(std::size_t b, const Pack *weights, Pack *sum) const
{
  in_batch(b, [&](const auto &kernels, std::size_t first) {
    constexpr int n_nodes = std::decay_t<decltype(kernels)>::m * std::decay_t<decltype(kernels)>::m;
    constexpr int per_node = n_geometry_levels;
    const Pack *metric = geometry.column(first);
    const int stride = n_levels;
    for (int k = 0; k < stride; ++k) {
      const auto u = on_level(batch_vector[0].data(), k, stride);
      const auto v = on_level(batch_vector[1].data(), k, stride);
      std::array<Pack, n_nodes> x, y, divergence;
      for (int node = 0; node < n_nodes; ++node) {
        const Pack *flux = metric + node * per_node;
        x[node] = flux[0] * u[node] + flux[1] * v[node];
        y[node] = flux[2] * u[node] + flux[3] * v[node];
        divergence[node] = 0.;
      }
      std::array<Pack, n_faces * std::decay_t<decltype(kernels)>::m> outward;
      kernels.add_divergence(x.data(), y.data(), divergence.data(), outward.data());
      const auto traces = on_level(as_packs(&own[faces.start(b)]), k, stride);
      for (int i = 0; i < static_cast<int>(outward.size()); ++i)
        traces[i] = outward[i];
      for (std::size_t node = 0, i = first * stride + k; node < n_nodes; ++node, i += stride) {
        const Pack &inverse_area = metric[node * per_node + inverse_weight_level];
        sum[i] += (weights != nullptr ? weights[i] * inverse_area : inverse_area) * divergence[node];
      }
    }
  });
}

template <typename Real>
void LevelOperators<Real>::finish_divergence(const Pack *weights, Pack *sum) const
{
  const int stride = n_levels;
  for (std::size_t b = 0; b < batches().size(); ++b) {
    const int m = batches()[b].degree + 1;
    const Real *lift = entries<Real>(LineOperators::get(m, m).lift);
    const Pack *traces = as_packs(&neighbours[faces.start(b)]);
    for (int y = 0, c = static_cast<int>(batches()[b].first_pack); y < m; ++y)
      for (int x = 0; x < m; ++x, ++c) {
        const Pack inverse_area = geometry.column(c)[inverse_weight_level];
        const std::array<Pack, n_faces> factors{lift[2 * x] * inverse_area, lift[2 * x + 1] * inverse_area,
                                                lift[2 * y] * inverse_area, lift[2 * y + 1] * inverse_area};
        const Pack *along_x = traces + y * stride;
        const Pack *along_y = traces + (2 * m + x) * stride;
        const std::size_t first = static_cast<std::size_t>(c) * stride;
        for (int k = 0; k < stride; ++k) {
          const Pack lifted = factors[0] * along_x[k] + factors[1] * along_x[m * stride + k] +
                              factors[2] * along_y[k] + factors[3] * along_y[m * stride + k];
          sum[first + k] += weights != nullptr ? weights[first + k] * lifted : lifted;
        }
      }
  }
}

template <typename Real>
void LevelOperators<Real>::with_gradient(const Pack *scalar, const Response &use) const
{
  exchange_traces(scalar);
  for (std::size_t b = 0; b < batches().size(); ++b) {
    gradient_in_batch(b, scalar);
    visit_columns(b, use);
  }
}

template <typename Real>
auto LevelOperators<Real>::gradient(const VolumeField &scalar) const -> VolumeVector
{
  assert(scalar.n_levels() == n_levels);
  VolumeVector result{VolumeField(*space, n_levels, Role::first_component),
                      VolumeField(*space, n_levels, Role::second_component)};
  with_gradient(scalar.column(0), [&](std::size_t c, const Pack *u, const Pack *v) {
    std::copy_n(u, n_levels, result[0].column(c));
    std::copy_n(v, n_levels, result[1].column(c));
  });
  return result;
}

template <typename Real>
auto LevelOperators<Real>::divergence_of(const Response &set, AtOpenSides crossing) const -> VolumeField
{
  VolumeField result(*space, n_levels);
  faces.exchange(FaceQuantity::flux, own, neighbours, [&](std::size_t b) {
    visit_columns(b, set);
    std::fill_n(result.column(batches()[b].first_pack), batches()[b].n_nodes() * n_levels, Pack(0.));
    start_divergence(b, nullptr, result.column(0));
  });
  // A cell gets its own outward flux back where it has no neighbour. Air that goes on would be its opposite.
  for (const OpenFace &face : open_faces)
    for (int i = 0; crossing == AtOpenSides::own_flux && i < face.n_packs; ++i)
      as_packs(&neighbours[face.first_trace])[i] *= face.signs;
  finish_divergence(nullptr, result.column(0));
  return result;
}

template <typename Real>
auto LevelOperators<Real>::divergence(const VolumeField &u, const VolumeField &v, AtOpenSides crossing) const
    -> VolumeField
{
  assert(u.n_levels() == n_levels && v.n_levels() == n_levels);
  return divergence_of(
      [&](std::size_t c, Pack *first, Pack *second) {
        std::copy_n(u.column(c), n_levels, first);
        std::copy_n(v.column(c), n_levels, second);
      },
      crossing);
}

template <typename Real>
void LevelOperators<Real>::add_divergence_of_response(const Pack *scalar, const Response &response,
                                                      const Pack *weights, Pack *sum) const
{
  exchange_traces(scalar);
  faces.exchange(FaceQuantity::flux, own, neighbours, [&](std::size_t b) {
    gradient_in_batch(b, scalar);
    visit_columns(b, response);
    start_divergence(b, weights, sum);
  });
  finish_divergence(weights, sum);
}

template <typename Real>
auto LevelOperators<Real>::curl(const VolumeField &u, const VolumeField &v) const -> VolumeField
{
  // As a divergence it needs no derivatives of the frames, but takes the wind along a wall for zero.
  if (space->domain().is_curved())
    return divergence(v, tabulate_like(u, [&](std::size_t i) { return -u[i]; }), AtOpenSides::own_flux);
  const VolumeVector of_u = gradient(u);
  const VolumeVector of_v = gradient(v);
  return tabulate_like(u, [&](std::size_t i) { return of_v[0][i] - of_u[1][i]; });
}

template class LevelOperators<double>;
template class LevelOperators<float>;
} // namespace bora::internal
