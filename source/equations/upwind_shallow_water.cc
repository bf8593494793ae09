#include <bora/discretization/cell_kernels.h>
#include <bora/equations/upwind_shallow_water.h>

namespace bora::internal
{
namespace
{
constexpr double g = earth::gravity;

/// What is given at a velocity node.
struct NodeData
{
  Pack xx; ///< With xy and yy, turns the covariant wind into fluxes (see Metric::flux).
  Pack xy;
  Pack yy;
  Pack inverse_area;
  Pack coriolis;
  Pack orography;
};

/// The weights of a face's jumps in the upwind fluxes.
struct Damping
{
  Pack head;
  Pack outflow;
  Pack circulation;
};

/// One direction's matrices for @p n nodes.
struct Line
{
  Matrix ends;  ///< 2 × n.
  Matrix slope; ///< n × (n + 2): the weak derivative, from the nodes and the numerical values at both ends.
};

const Line &line_of(int size)
{
  static const auto table = table_by_size(2, max_size, [](int n) {
    const Rule &rule = gauss(n);
    const Matrix ends = interpolation(n, {-1, 1});
    const Matrix slopes = mode_slopes(rule.nodes, n) * gauss_to_modes(n, n);
    return Line{ends, {n, n + 2, [&](int i, int j) {
                         return (j < n    ? -rule.weights[j] * slopes(j, i)
                                 : j == n ? -ends(0, i)
                                          : ends(1, i)) /
                                rule.weights[i];
                       }}};
  });
  return table[size];
}

/// The index of a node that is number @p along in @p direction and number @p across in the other.
constexpr int node_at(int direction, int n, int along, int across)
{
  return direction == 0 ? across * n + along : along * n + across;
}

/// Sets the values on the two faces across @p direction, times a sign for each.
template <int direction, int n, int first_sign, int second_sign>
void trace(const double *ends, const Pack *values, Pack *all_faces)
{
  for (int l = 0; l < n; ++l)
    multiply_line<2, n>(
        ends, [&](int k) { return values[node_at(direction, n, k, l)]; },
        [&](int side, const Pack &value) {
          all_faces[(2 * direction + side) * n + l] =
              (side == 0 ? first_sign : second_sign) > 0 ? value : -value;
        });
}

/// Hands the weak derivative to `store(node, value)`. `on_face(index)` is the numerical value on a face node.
template <int direction, int n, typename OnFace, typename Store>
void differentiate(const double *slope, const Pack *values, const OnFace &on_face, const Store &store)
{
  for (int l = 0; l < n; ++l)
    multiply_line<n, n + 2>(
        slope,
        [&](int k) {
          return k < n ? values[node_at(direction, n, k, l)] : on_face(2 * direction + k - n, l);
        },
        [&](int k, const Pack &value) { store(node_at(direction, n, k, l), value); });
}

/// Interpolates or projects a cell's values onto another number of nodes, and hands them to `store`.
template <int from, int to, typename Store>
void resample(const double *matrix, const Pack *values, const Store &store)
{
  if constexpr (from == to) {
    for (int node = 0; node < to * to; ++node)
      store(node, values[node]);
  } else {
    std::array<Pack, from * to> lines;
    for (int l = 0; l < from; ++l)
      multiply_line<to, from>(
          matrix, [&](int k) { return values[l * from + k]; },
          [&](int i, const Pack &value) { lines[l * to + i] = value; });
    for (int i = 0; i < to; ++i)
      multiply_line<to, from>(
          matrix, [&](int l) { return lines[l * to + i]; },
          [&](int j, const Pack &value) { store(j * to + i, value); });
  }
}

/// The mean length (m) of each face of a batch, per reference length.
std::array<Pack, n_faces> face_lengths(const NodeData *nodes, int n)
{
  std::array<Pack, n_faces> lengths{0., 0., 0., 0.};
  for (int face = 0; face < n_faces; ++face)
    for (int l = 0; l < n; ++l)
      for (int k = 0; k < n; ++k) {
        const NodeData &node = nodes[node_at(face / 2, n, k, l)];
        lengths[face] += gauss(n).weights[l] / 2 * line_of(n).ends(face % 2, k) *
                         sqrt((face < 2 ? node.xx : node.yy) / node.inverse_area);
      }
  return lengths;
}
} // namespace

struct UpwindShallowWater::Tables
{
  Array<NodeData> nodes;
  Nodal inverse_pressure_area;
  /// By batch and face; 0 at a pole.
  Array<std::array<Pack, n_faces>> lengths;
  Array<std::array<Damping, n_faces>> damping;

  const NodeData *nodes_of(const Space::Batch &batch) const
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
      : owner(owner), b(b), batch(owner.space.batches()[b]), nodes(owner.tables->nodes_of(batch)),
        surface(as_packs(&owner.current[0][batch.start(Kind::pressure)])),
        wind_x(as_packs(&owner.current[1][batch.start(Kind::velocity)])),
        wind_y(as_packs(&owner.current[2][batch.start(Kind::velocity)]))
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
    update_wind(as_packs(&base[1][batch.start(Kind::velocity)]),
                as_packs(&base[2][batch.start(Kind::velocity)]), factor);
    update_surface(as_packs(&base[0][batch.start(Kind::pressure)]), factor);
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
      const Damping damping = owner.tables->damping[b][face];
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
  std::size_t b;
  const Space::Batch &batch;
  const Line &line = line_of(n);
  const LineOperators &resampling = LineOperators::get(m, n);
  const NodeData *const nodes;
  Pack *const surface;
  Pack *const wind_x;
  Pack *const wind_y;
  Square depth;
  Square head;
  Square mass_x;
  Square mass_y;
};

UpwindShallowWater::UpwindShallowWater(const ShallowWater &equations, const Operators &operators)
    : equations(equations), operators(operators), space(operators.space()), faces(space, Kind::velocity),
      tables(std::make_shared<Tables>()), head{faces.make_traces(), faces.make_traces()}, outflow(head),
      circulation(head)
{
  const Field ground = equations.ground().value();
  orography = ground.nodal();
  const Nodal ground_at_wind = ground.nodal(Kind::velocity);
  for (std::size_t i = 0; i < space.n_nodes(Kind::velocity); i += lanes) {
    const auto at = [i](const Nodal &values) { return *as_packs(&values[i]); };
    const Pack inverse_area = 1. / at(operators.area(Kind::velocity));
    const auto product = [&](int d, int e) {
      return inverse_area * (at(operators.flux_metric(d, 0)) * at(operators.flux_metric(e, 0)) +
                             at(operators.flux_metric(d, 1)) * at(operators.flux_metric(e, 1)));
    };
    tables->nodes.push_back({product(0, 0), product(0, 1), product(1, 1), inverse_area,
                             at(equations.coriolis_parameter()), at(ground_at_wind)});
  }
  const Nodal &area = operators.area(Kind::pressure);
  tables->inverse_pressure_area = tabulate(area.size(), [&](std::size_t i) { return 1 / area[i]; });

  for (const Space::Batch &batch : space.batches()) {
    std::array<Pack, n_faces> lengths =
        face_lengths(tables->nodes_of(batch), space.size_at(Kind::velocity, batch.degree));
    for (int face = 0; face < n_faces; ++face)
      for (std::size_t lane = 0; lane < lanes; ++lane)
        if (lane >= batch.cells.size() || space.graph()[batch.cells[lane]].faces[face].empty())
          as_numbers(&lengths[face])[lane] = 0;
    tables->lengths.push_back(lengths);
  }
  tables->damping.resize(space.batches().size());
}

void UpwindShallowWater::load(const Fields &q)
{
  current = {q[0].nodal(), q[1].nodal(), q[2].nodal()};
  for_each_index(orography.size(), [&](std::size_t i) { current[0][i] += orography[i]; });
  for_each_index(current[1].size(), [&](std::size_t i) {
    const double u = current[1][i];
    const double v = current[2][i];
    current[1][i] = operators.flux_metric(1, 1)[i] * u - operators.flux_metric(1, 0)[i] * v;
    current[2][i] = operators.flux_metric(0, 0)[i] * v - operators.flux_metric(0, 1)[i] * u;
  });
  for_each_batch(space, [&](const auto &sizes, std::size_t b) {
    using Sizes = std::decay_t<decltype(sizes)>;
    const Kernel<Sizes::m, Sizes::n> kernel(*this, b);
    kernel.set_damping();
    kernel.write_traces();
  });
}

Fields UpwindShallowWater::variables() const
{
  const Nodal depth = tabulate(orography.size(), [&](std::size_t i) { return current[0][i] - orography[i]; });
  NodalVector wind{Nodal(current[1].size()), Nodal(current[1].size())};
  for (std::size_t i = 0; i < wind[0].size(); i += lanes) {
    const auto at = [i](const Nodal &values) { return *as_packs(&values[i]); };
    for (int c = 0; c < 2; ++c)
      *as_packs(&wind[c][i]) =
          tables->nodes[i / lanes].inverse_area * (at(operators.flux_metric(0, c)) * at(current[1]) +
                                                   at(operators.flux_metric(1, c)) * at(current[2]));
  }
  return from_nodes(space, equations.variables(), {&depth, &wind[0], &wind[1]});
}

void UpwindShallowWater::exchange_traces()
{
  faces.exchange(FaceExchange::Quantity::value, head.own, head.others);
  faces.exchange(FaceExchange::Quantity::flux, circulation.own, circulation.others);
  // Each side adds its half of the damping before it hands its flux over. So mass is conserved on any face,
  // though the two sides' speeds differ.
  for (std::size_t b = 0; b < space.batches().size(); ++b) {
    const int n = space.size_at(Kind::velocity, space.batches()[b].degree);
    const Pack *own = as_packs(&head.own[faces.start(b)]);
    const Pack *others = as_packs(&head.others[faces.start(b)]);
    Pack *flux = as_packs(&outflow.own[faces.start(b)]);
    for (int face = 0; face < n_faces; ++face) {
      const Pack weight = tables->damping[b][face].head;
      for (int i = face * n; i < (face + 1) * n; ++i)
        flux[i] = 0.5 * flux[i] + weight * (own[i] - others[i]);
    }
  }
  faces.exchange(FaceExchange::Quantity::flux, outflow.own, outflow.others);
}

void UpwindShallowWater::update(const Values &base, double factor)
{
  exchange_traces();
  for_each_batch(space, [&](const auto &sizes, std::size_t b) {
    using Sizes = std::decay_t<decltype(sizes)>;
    Kernel<Sizes::m, Sizes::n> kernel(*this, b);
    kernel.update(base, factor);
    kernel.write_traces();
  });
}

double UpwindShallowWater::fastest(const Fields &q,
                                   const std::function<double(int, double, double)> &measure) const
{
  const Nodal depth = q[0].nodal(Kind::velocity);
  const NodalVector wind = nodal_velocity(q);
  double largest = 0;
  for (const Space::Batch &batch : space.batches()) {
    const int n = space.size_at(Kind::velocity, batch.degree);
    std::array<Pack, 2> speeds{0., 0.};
    for (int node = 0; node < n * n; ++node) {
      const auto at = [&](const Nodal &values) {
        return as_packs(&values[batch.start(Kind::velocity)])[node];
      };
      const NodeData &data = tables->nodes_of(batch)[node];
      for (int d = 0; d < 2; ++d) {
        const Pack square = g * max(at(depth), Pack(1e-3)) * data.inverse_area * (d == 0 ? data.xx : data.yy);
        const Pack flux =
            at(operators.flux_metric(d, 0)) * at(wind[0]) + at(operators.flux_metric(d, 1)) * at(wind[1]);
        speeds[d] = max(speeds[d], square * inverse_root(square) + abs(flux) * data.inverse_area);
      }
    }
    for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
      largest = std::max(largest,
                         measure(batch.degree, as_numbers(&speeds[0])[lane], as_numbers(&speeds[1])[lane]));
  }
  return largest;
}
} // namespace bora::internal
