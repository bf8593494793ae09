#include "discretization/operators.h"

#include "discretization/cell_kernels.h"
#include "discretization/projection.h"

namespace bora::internal
{
namespace
{
void sample_metric(const Chart &chart, const Reference<double> &at, double *values)
{
  const Metric metric = chart.metric(at);
  for (int i = 0; i < 4; ++i)
    values[i] = metric.flux[i / 2][i % 2];
  values[4] = metric.area;
}

/// The modes of one direction's conforming flux in a batch. The top mode along the faces is zero.
void conforming_modes(int m, int n, int direction, const Pack *flux, const Pack *neighbours, Pack *modes)
{
  struct Factors
  {
    Matrix own;
    Matrix from_nodes;
    Matrix neighbours;
    Matrix from_face;
  };
  static const auto table = table_by_size(2, max_pressure_degree + 1, [](int size) {
    return table_by_size(0, 1, [size](int excess) {
      const Matrix &across = LineOperators::get(size, size + excess).conforming;
      const Matrix from_face = gauss_to_modes(size, size + 1);
      return Factors{{size + 1, size + excess, across},
                     from_face * resampling(size + excess, size),
                     {size + 1, 2, [&](int k, int side) { return across(k, size + excess + side); }},
                     from_face};
    });
  });
  const Factors &factors = table[m][n - m];
  BatchValues lifted;
  transform_batch(factors.from_face, factors.neighbours, neighbours, lifted.data());
  if (direction == 0)
    transform_batch(factors.own, factors.from_nodes, flux, modes);
  else
    transform_batch(factors.from_nodes, factors.own, flux, modes);
  for (int l = 0; l <= m; ++l)
    for (int k = 0; k <= m; ++k)
      modes[l * (m + 1) + k] += lifted[direction == 0 ? k * (m + 1) + l : l * (m + 1) + k];
}
} // namespace

Operators::Operators(Space &space)
    : home(&space), face_exchange(space),
      metric(space, Kind::velocity, 5, Coefficients::at_nodes(5, sample_metric)),
      pressure_area(space, Kind::pressure, 1,
                    [degree = space.max_degree()](const Chart &chart, int n, double *values) {
                      CellArea(chart, degree).at_nodes(n, values);
                    })
{
  compute_weights();
  // Summed from the cells' exact areas, so it does not depend on their degrees.
  total_area = sum_over_ranks(space.communicator(),
                              own_exact_integral(Kind::pressure, Nodal(space.n_nodes(Kind::pressure), 1.)));
}

void Operators::reinit()
{
  face_exchange = FaceExchange(*home);
  metric.reinit();
  pressure_area.reinit();
  compute_weights();
}

void Operators::compute_weights()
{
  for (const Kind nodes : {Kind::pressure, Kind::velocity}) {
    Nodal &weight = node_weights[static_cast<int>(nodes)] = area(nodes);
    for (const Space::Batch &batch : home->batches()) {
      Pack used(0.);
      std::fill_n(as_numbers(&used), batch.cells.size(), 1.);
      const Rule &rule = gauss(home->size_at(nodes, batch.degree));
      Pack *node = as_packs(&weight[batch.start(nodes)]);
      for (const double along_y : rule.weights)
        for (const double along_x : rule.weights)
          *node++ *= along_x * along_y * used;
    }
  }
}

void Operators::exchange_traces(const Nodal &pressure, Array<double> &own, Array<double> &neighbours) const
{
  home->require(Kind::pressure, pressure);
  face_exchange.exchange(FaceQuantity::value, own, neighbours, [&](std::size_t b) {
    const Space::Batch &batch = home->batches()[b];
    with_kernels(*home, batch.degree, [&](const auto &kernels) {
      kernels.traces(as_packs(&pressure[batch.start(Kind::pressure)]),
                     as_packs(&own[face_exchange.start(b)]));
    });
  });
}

NodalVector Operators::gradient(const Nodal &pressure) const
{
  const std::vector<Space::Batch> &batches = home->batches();
  Array<double> own = face_exchange.make_traces();
  Array<double> neighbours = face_exchange.make_traces();
  exchange_traces(pressure, own, neighbours);

  const NodeCount size = home->n_nodes(Kind::velocity);
  NodalVector result{Nodal(size), Nodal(size)};
  for_each_batch(*home, [&](const auto &kernels, std::size_t b) {
    const std::size_t start = batches[b].start(Kind::velocity);
    kernels.gradient(as_packs(&pressure[batches[b].start(Kind::pressure)]),
                     as_packs(&neighbours[face_exchange.start(b)]), as_packs(&result[0][start]),
                     as_packs(&result[1][start]));
  });
  for_each_index(size, [&](std::size_t i) {
    const double inverse_area = 1 / metric[4][i];
    const double along_x = inverse_area * result[0][i];
    const double along_y = inverse_area * result[1][i];
    result[0][i] = along_x * flux_metric(0, 0)[i] + along_y * flux_metric(1, 0)[i];
    result[1][i] = along_x * flux_metric(0, 1)[i] + along_y * flux_metric(1, 1)[i];
  });
  return result;
}

NodalVector Operators::fluxes(const NodalVector &vector) const
{
  for (const Nodal &component : vector)
    home->require(Kind::velocity, component);
  const auto across = [&](int d) {
    return tabulate(vector[0].size(), [&](std::size_t i) {
      return flux_metric(d, 0)[i] * vector[0][i] + flux_metric(d, 1)[i] * vector[1][i];
    });
  };
  return {across(0), across(1)};
}

std::pair<Nodal, Array<double>> Operators::own_divergence(const NodalVector &flux) const
{
  Nodal result(home->n_nodes(Kind::pressure), 0.);
  Array<double> own = face_exchange.make_traces();
  Array<double> neighbours = face_exchange.make_traces();
  face_exchange.exchange(FaceQuantity::flux, own, neighbours, [&](std::size_t b) {
    const Space::Batch &batch = home->batches()[b];
    const std::size_t start = batch.start(Kind::velocity);
    with_kernels(*home, batch.degree, [&](const auto &kernels) {
      kernels.add_divergence(as_packs(&flux[0][start]), as_packs(&flux[1][start]),
                             as_packs(&result[batch.start(Kind::pressure)]),
                             as_packs(&own[face_exchange.start(b)]));
    });
  });
  return {std::move(result), std::move(neighbours)};
}

Nodal Operators::divergence(const NodalVector &vector) const
{
  Nodal result;
  Array<double> neighbours;
  std::tie(result, neighbours) = own_divergence(fluxes(vector));
  for_each_batch(*home, [&](const auto &kernels, std::size_t b) {
    kernels.add_lift(as_packs(&neighbours[face_exchange.start(b)]),
                     as_packs(&result[home->batches()[b].start(Kind::pressure)]));
  });
  for_each_index(result.size(), [&](std::size_t i) { result[i] /= pressure_area[0][i]; });
  return result;
}

Nodal Operators::curl(const NodalVector &vector) const
{
  return divergence({vector[1], tabulate(vector[0].size(), [&](std::size_t i) { return -vector[0][i]; })});
}

Fields Operators::conforming_wind(const NodalVector &velocity) const
{
  const NodalVector flux = fluxes(velocity);
  const Array<double> neighbours = own_divergence(flux).second;
  Fields wind;
  BatchValues modes;
  for (int direction = 0; direction < 2; ++direction) {
    Field &field = wind.emplace_back(*home, Kind::trajectory);
    for (std::size_t b = 0; b < home->batches().size(); ++b) {
      const Space::Batch &batch = home->batches()[b];
      const int m = home->size_at(Kind::pressure, batch.degree);
      conforming_modes(m, home->size_at(Kind::velocity, batch.degree), direction,
                       as_packs(&flux[direction][batch.start(Kind::velocity)]),
                       as_packs(&neighbours[face_exchange.start(b)]) + 2 * direction * m, modes.data());
      field.set_batch(batch, as_numbers(modes.data()));
    }
  }
  return wind;
}

ExactSum Operators::own_exact_integral(Kind nodes, const Nodal &values) const
{
  home->require(nodes, values);
  ExactSum total;
  for (const Space::Batch &batch : home->batches()) {
    const int n = home->size_at(nodes, batch.degree);
    const Pack *value = as_packs(&values[batch.start(nodes)]);
    const Pack *weight = as_packs(&weights(nodes)[batch.start(nodes)]);
    Pack sum(0.);
    for (int node = 0; node < n * n; ++node)
      sum += weight[node] * value[node];
    for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
      total += as_numbers(&sum)[lane];
  }
  return total;
}

double Operators::mean(Kind nodes, const Nodal &values) const
{
  return sum_over_ranks(home->communicator(), own_exact_integral(nodes, values)) / total_area;
}

double Operators::rms(const Field &field) const
{
  const Nodal values = field.nodal();
  return std::sqrt(
      mean(field.kind(), tabulate(values.size(), [&](std::size_t i) { return values[i] * values[i]; })));
}
} // namespace bora::internal
