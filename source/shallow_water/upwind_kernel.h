#pragma once

#include "discretization/cell_kernels.h"
#include "discretization/weak_derivative.h"
#include "shallow_water/upwind_shallow_water.h"

namespace bora::internal
{
/// What is given at a velocity node.
struct UpwindNode
{
  Pack xx; ///< With xy and yy, turns the covariant wind into fluxes (see Metric::flux).
  Pack xy;
  Pack yy;
  Pack inverse_area;
  Pack coriolis;
  Pack orography;
};

/// The weights of a face's jumps in the upwind fluxes.
struct JumpDamping
{
  Pack head;
  Pack outflow;
  Pack circulation;
};

struct UpwindShallowWater::Tables
{
  Array<UpwindNode> nodes;
  Nodal inverse_pressure_area;
  /// By batch and face; 0 at a pole.
  Array<std::array<Pack, n_faces>> lengths;
  Array<std::array<JumpDamping, n_faces>> damping;

  const UpwindNode *nodes_of(const Space::Batch &batch) const
  {
    return &nodes[batch.start(Kind::velocity) / lanes];
  }
};

/// The work on one batch, with m pressure nodes and n velocity nodes a direction.
template <int m, int n>
class UpwindShallowWater::Kernel
{
public:
  Kernel(UpwindShallowWater &owner, std::size_t b)
      : owner(owner), g(owner.equations.gravity()), b(b), batch(owner.space.batches()[b]),
        nodes(owner.tables->nodes_of(batch)),
        surface(as_packs(&owner.current[Var::h][batch.start(Kind::pressure)])),
        wind_x(as_packs(&owner.current[Var::u][batch.start(Kind::velocity)])),
        wind_y(as_packs(&owner.current[Var::v][batch.start(Kind::velocity)]))
  {
    compute_fluxes();
  }

  /// Takes the speeds from the row of nodes next to each face.
  void set_damping() const
  {
    for (int face = 0; face < n_faces; ++face) {
      Pack deepest(0.);
      Pack fastest(0.);
      for (int l = 0; l < n; ++l) {
        const int node = node_at(face / 2, n, face % 2 * (n - 1), l);
        deepest = max(deepest, depth[node]);
        fastest = max(fastest, abs(face < 2 ? flux_x(node) : flux_y(node)) * nodes[node].inverse_area);
      }
      const Pack weight = owner.tables->lengths[b][face] * sqrt(deepest * (1 / g));
      owner.tables->damping[b][face] = {0.25 * weight, select(weight > Pack(0.), 1. / weight, Pack(0.)),
                                        0.5 * fastest};
    }
  }

  void write_traces() const
  {
    const double *ends = line.ends.data();
    trace<0, n, 1, 1>(ends, head.data(), on_faces(owner.head.own));
    trace<1, n, 1, 1>(ends, head.data(), on_faces(owner.head.own));
    trace<0, n, -1, 1>(ends, mass_x.data(), on_faces(owner.outflow.own));
    trace<1, n, -1, 1>(ends, mass_y.data(), on_faces(owner.outflow.own));
    trace<0, n, -1, 1>(ends, wind_y, on_faces(owner.circulation.own));
    trace<1, n, 1, -1>(ends, wind_x, on_faces(owner.circulation.own));
  }

  void update(const Values &base, double factor)
  {
    update_wind(as_packs(&base[Var::u][batch.start(Kind::velocity)]),
                as_packs(&base[Var::v][batch.start(Kind::velocity)]), factor);
    update_surface(as_packs(&base[Var::h][batch.start(Kind::pressure)]), factor);
    compute_fluxes();
  }

private:
  using Square = std::array<Pack, n * n>;

  Pack *on_faces(Array<double> &traces) const { return as_packs(&traces[owner.faces.start(b)]); }
  Pack flux_x(int node) const { return nodes[node].xx * wind_x[node] + nodes[node].xy * wind_y[node]; }
  Pack flux_y(int node) const { return nodes[node].xy * wind_x[node] + nodes[node].yy * wind_y[node]; }

  void compute_fluxes()
  {
    resample<m, n>(resampling.prolong.data(), surface,
                   [&](int node, const Pack &height) { depth[node] = height; });
    for (int node = 0; node < n * n; ++node) {
      const Pack along_x = flux_x(node);
      const Pack along_y = flux_y(node);
      const Pack h = depth[node] - nodes[node].orography;
      head[node] = g * depth[node] +
                   0.5 * nodes[node].inverse_area * (along_x * wind_x[node] + along_y * wind_y[node]);
      depth[node] = h;
      mass_x[node] = h * along_x;
      mass_y[node] = h * along_y;
    }
  }

  void update_surface(const Pack *base, double factor)
  {
    const Pack *own = on_faces(owner.outflow.own);
    const Pack *others = on_faces(owner.outflow.others);
    const auto upwind = [&](int face, int l) {
      const Pack outward = own[face * n + l] - others[face * n + l];
      return face % 2 == 0 ? -outward : outward;
    };
    Square divergence;
    differentiate<0, n>(line.slope.data(), mass_x.data(), upwind,
                        [&](int node, const Pack &value) { divergence[node] = value; });
    differentiate<1, n>(line.slope.data(), mass_y.data(), upwind,
                        [&](int node, const Pack &value) { divergence[node] += value; });
    const Pack *inverse_area = as_packs(&owner.tables->inverse_pressure_area[batch.start(Kind::pressure)]);
    resample<n, m>(resampling.restrict.data(), divergence.data(),
                   [&, out = surface](int node, const Pack &value) {
                     out[node] = base[node] - factor * inverse_area[node] * value;
                   });
  }

  void update_wind(const Pack *base_x, const Pack *base_y, double factor)
  {
    // On each face: the upwind head, and the mean and the damped jump of the covariant wind along it.
    std::array<std::array<Pack, n>, n_faces> upwind;
    std::array<std::array<Pack, n>, n_faces> mean;
    std::array<std::array<Pack, n>, n_faces> jump;
    const auto sum = [&](Traces &traces) {
      return [own = on_faces(traces.own), others = on_faces(traces.others)](int i) {
        return own[i] + others[i];
      };
    };
    const auto heads = sum(owner.head);
    const auto outflows = sum(owner.outflow);
    const auto circulations = sum(owner.circulation);
    const Pack *own = on_faces(owner.circulation.own);
    for (int face = 0; face < n_faces; ++face) {
      const JumpDamping damping = owner.tables->damping[b][face];
      const double sense = face == 1 || face == 2 ? 1 : -1;
      for (int l = 0; l < n; ++l) {
        const int i = face * n + l;
        upwind[face][l] = 0.5 * heads(i) + damping.outflow * outflows(i);
        mean[face][l] = sense * (own[i] - 0.5 * circulations(i));
        jump[face][l] = sense * damping.circulation * circulations(i);
      }
    }

    const double *slope = line.slope.data();
    const auto from = [](const auto &values) {
      return [&values](int face, int l) { return values[face][l]; };
    };
    Square curl;
    Square push_x;
    Square push_y;
    differentiate<0, n>(slope, wind_y, from(mean), [&](int node, const Pack &value) { curl[node] = value; });
    differentiate<1, n>(slope, wind_x, from(mean), [&](int node, const Pack &value) { curl[node] -= value; });
    differentiate<0, n>(slope, head.data(), from(upwind),
                        [&](int node, const Pack &value) { push_x[node] = value; });
    differentiate<1, n>(slope, head.data(), from(upwind),
                        [&](int node, const Pack &value) { push_y[node] = value; });

    const auto lifted = [&](int k, const Pack &first, const Pack &second) {
      return slope[k * (n + 2) + n + 1] * second - slope[k * (n + 2) + n] * first;
    };
    for (int j = 0; j < n; ++j)
      for (int i = 0; i < n; ++i) {
        const int node = j * n + i;
        const Pack vorticity = nodes[node].coriolis + nodes[node].inverse_area * curl[node];
        const Pack loss_x = push_x[node] - vorticity * flux_y(node) + lifted(j, jump[2][i], jump[3][i]);
        const Pack loss_y = push_y[node] + vorticity * flux_x(node) + lifted(i, jump[0][j], jump[1][j]);
        wind_x[node] = base_x[node] - factor * loss_x;
        wind_y[node] = base_y[node] - factor * loss_y;
      }
  }

  UpwindShallowWater &owner;
  const double g; ///< m/s²
  std::size_t b;
  const Space::Batch &batch;
  const WeakLine &line = WeakLine::get(n);
  const LineOperators &resampling = LineOperators::get(m, n);
  const UpwindNode *const nodes;
  Pack *const surface;
  Pack *const wind_x;
  Pack *const wind_y;
  Square depth;
  Square head;
  Square mass_x;
  Square mass_y;
};
} // namespace bora::internal
