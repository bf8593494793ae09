#include "shallow_water/upwind_kernel.h"

namespace bora::internal
{
namespace
{
/// The mean length (m) of each face of a batch, per reference length.
std::array<Pack, n_faces> face_lengths(const UpwindNode *nodes, int n)
{
  std::array<Pack, n_faces> lengths{0., 0., 0., 0.};
  for (int face = 0; face < n_faces; ++face)
    for (int l = 0; l < n; ++l)
      for (int k = 0; k < n; ++k) {
        const UpwindNode &node = nodes[node_at(face / 2, n, k, l)];
        lengths[face] += gauss(n).weights[l] / 2 * WeakLine::get(n).ends(face % 2, k) *
                         sqrt((face < 2 ? node.xx : node.yy) / node.inverse_area);
      }
  return lengths;
}
} // namespace

UpwindShallowWater::UpwindShallowWater(const ShallowWater &equations, const Operators &operators)
    : equations(equations), operators(operators), space(operators.space()), faces(space, Kind::velocity),
      tables(std::make_shared<Tables>()), head{faces.make_traces(), faces.make_traces()}, outflow(head),
      circulation(head)
{
  const Field ground = equations.ground();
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
  current = {q[Var::h].nodal(), q[Var::u].nodal(), q[Var::v].nodal()};
  for_each_index(orography.size(), [&](std::size_t i) { current[Var::h][i] += orography[i]; });
  for_each_index(current[Var::u].size(), [&](std::size_t i) {
    const double u = current[Var::u][i];
    const double v = current[Var::v][i];
    current[Var::u][i] = operators.flux_metric(1, 1)[i] * u - operators.flux_metric(1, 0)[i] * v;
    current[Var::v][i] = operators.flux_metric(0, 0)[i] * v - operators.flux_metric(0, 1)[i] * u;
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
  const Nodal depth =
      tabulate(orography.size(), [&](std::size_t i) { return current[Var::h][i] - orography[i]; });
  NodalVector wind{Nodal(current[Var::u].size()), Nodal(current[Var::u].size())};
  for (std::size_t i = 0; i < wind[0].size(); i += lanes) {
    const auto at = [i](const Nodal &values) { return *as_packs(&values[i]); };
    for (int c = 0; c < 2; ++c)
      *as_packs(&wind[c][i]) =
          tables->nodes[i / lanes].inverse_area * (at(operators.flux_metric(0, c)) * at(current[Var::u]) +
                                                   at(operators.flux_metric(1, c)) * at(current[Var::v]));
  }
  return from_nodes(space, equations.variables(), {&depth, &wind[0], &wind[1]});
}

void UpwindShallowWater::exchange_traces()
{
  faces.exchange(FaceQuantity::value, head.own, head.others);
  faces.exchange(FaceQuantity::flux, circulation.own, circulation.others);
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
  faces.exchange(FaceQuantity::flux, outflow.own, outflow.others);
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
  const Nodal depth = q[Var::h].nodal(Kind::velocity);
  const NodalVector wind = nodal_velocity(q);
  double largest = 0;
  for (const Space::Batch &batch : space.batches()) {
    const int n = space.size_at(Kind::velocity, batch.degree);
    std::array<Pack, 2> speeds{0., 0.};
    for (int node = 0; node < n * n; ++node) {
      const auto at = [&](const Nodal &values) {
        return as_packs(&values[batch.start(Kind::velocity)])[node];
      };
      const UpwindNode &data = tables->nodes_of(batch)[node];
      for (int d = 0; d < 2; ++d) {
        const Pack square = equations.gravity() * max(at(depth), Pack(1e-3)) * data.inverse_area *
                            (d == 0 ? data.xx : data.yy);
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
