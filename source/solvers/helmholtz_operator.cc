#include "solvers/helmholtz_operator.h"

#include "discretization/cell_kernels.h"

namespace bora::internal
{
HelmholtzOperator::HelmholtzOperator(const Operators &operators, const HelmholtzCoefficients &coefficients)
    : operators(&operators), tensors(4 * space().n_nodes(Kind::velocity)),
      own(operators.faces().make_traces()), neighbours(operators.faces().make_traces())
{
  const Nodal &area = operators.area(Kind::pressure);
  masses = tabulate(area.size(), [&](std::size_t i) { return area[i] * coefficients.a[i]; });

  for (std::size_t i = 0; i < space().n_nodes(Kind::velocity); i += lanes) {
    const auto at = [i](const Nodal &values) { return *as_packs(&values[i]); };
    const Pack inverse_area = 1. / at(operators.area(Kind::velocity));
    for (int column = 0; column < 2; ++column) {
      std::array<Pack, 2> velocity;
      for (int c = 0; c < 2; ++c)
        velocity[c] = inverse_area * (at(coefficients.c[c][0]) * at(operators.flux_metric(column, 0)) +
                                      at(coefficients.c[c][1]) * at(operators.flux_metric(column, 1)));
      for (int row = 0; row < 2; ++row)
        as_packs(&tensors[4 * i])[2 * row + column] =
            at(operators.flux_metric(row, 0)) * velocity[0] + at(operators.flux_metric(row, 1)) * velocity[1];
    }
  }
}

void HelmholtzOperator::apply_in_batch(const Space::Batch &batch, const double *pressure,
                                       const double *traces, double *result, double *outward) const
{
  with_kernels(space(), batch.degree, [&](const auto &kernels) {
    typename std::decay_t<decltype(kernels)>::VelocityValues x, y;
    kernels.gradient(as_packs(pressure), as_packs(traces), x.data(), y.data());
    const Pack *k = as_packs(stiffness(batch));
    for (std::size_t node = 0; node < x.size(); ++node, k += 4) {
      const Pack along_x = -x[node];
      x[node] = k[0] * along_x - k[1] * y[node];
      y[node] = k[2] * along_x - k[3] * y[node];
    }
    const Pack *mass = as_packs(&masses[batch.start(Kind::pressure)]);
    for (int node = 0; node < kernels.m * kernels.m; ++node)
      as_packs(result)[node] = mass[node] * as_packs(pressure)[node];
    kernels.add_divergence(x.data(), y.data(), as_packs(result), as_packs(outward));
  });
}

void HelmholtzOperator::apply(const double *pressure, double *result,
                              const std::function<void(std::size_t)> &finish) const
{
  const FaceExchange &faces = operators->faces();
  const std::vector<Space::Batch> &batches = space().batches();
  faces.exchange(FaceExchange::Quantity::value, own, neighbours, [&](std::size_t b) {
    with_kernels(space(), batches[b].degree, [&](const auto &kernels) {
      kernels.traces(as_packs(&pressure[batches[b].start(Kind::pressure)]), as_packs(&own[faces.start(b)]));
    });
  });
  faces.exchange(FaceExchange::Quantity::flux, own, neighbours, [&](std::size_t b) {
    const std::size_t start = batches[b].start(Kind::pressure);
    apply_in_batch(batches[b], &pressure[start], &neighbours[faces.start(b)], &result[start],
                   &own[faces.start(b)]);
  });
  for_each_batch(space(), [&](const auto &kernels, std::size_t b) {
    kernels.add_lift(as_packs(&neighbours[faces.start(b)]),
                     as_packs(&result[batches[b].start(Kind::pressure)]));
    if (finish)
      finish(b);
  });
}
} // namespace bora::internal
