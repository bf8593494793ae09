#include "solvers/helmholtz_operator.h"

#include "discretization/cell_kernels.h"

namespace bora::internal
{
HelmholtzOperator::HelmholtzOperator(const Operators &operators, const HelmholtzCoefficients &coefficients)
    : operators(&operators), tensors(std::make_shared<Array<double>>(4 * space().n_nodes(Kind::velocity))),
      traces{operators.faces().make_traces(), operators.faces().make_traces()}
{
  set_masses(coefficients.a);
  for (std::size_t i = 0; i < space().n_nodes(Kind::velocity); i += lanes) {
    const auto at = [i](const Nodal &values) { return *as_packs(&values[i]); };
    const Pack inverse_area = 1. / at(operators.area(Kind::velocity));
    for (int column = 0; column < 2; ++column) {
      std::array<Pack, 2> velocity;
      for (int c = 0; c < 2; ++c)
        velocity[c] = inverse_area * (at(coefficients.c[c][0]) * at(operators.flux_metric(column, 0)) +
                                      at(coefficients.c[c][1]) * at(operators.flux_metric(column, 1)));
      for (int row = 0; row < 2; ++row)
        as_packs(&(*tensors)[4 * i])[2 * row + column] =
            at(operators.flux_metric(row, 0)) * velocity[0] + at(operators.flux_metric(row, 1)) * velocity[1];
    }
  }
}

HelmholtzOperator::HelmholtzOperator(const HelmholtzOperator &other, const Nodal &a)
    : HelmholtzOperator(other)
{
  set_masses(a);
}

void HelmholtzOperator::set_masses(const Nodal &a)
{
  const Nodal &area = operators->area(Kind::pressure);
  masses = tabulate(area.size(), [&](std::size_t i) { return area[i] * a[i]; });
}

void HelmholtzOperator::apply_in_batch(const Space::Batch &batch, const double *pressure,
                                       const double *neighbours, double *result, double *outward) const
{
  with_kernels(space(), batch.degree, [&](const auto &kernels) {
    typename std::decay_t<decltype(kernels)>::VelocityValues x, y;
    kernels.gradient(as_packs(pressure), as_packs(neighbours), x.data(), y.data());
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

void HelmholtzOperator::apply_together(const std::vector<Product> &products,
                                       const std::function<void(std::size_t, std::size_t)> &finish)
{
  const Space &space = products.front().helmholtz->space();
  const FaceExchange &faces = products.front().helmholtz->operators->faces();
  const std::vector<Space::Batch> &batches = space.batches();
  std::vector<FaceExchange::Traces *> sets;
  sets.reserve(products.size());
  for (const Product &product : products)
    sets.push_back(&product.helmholtz->traces);

  faces.exchange(FaceExchange::Quantity::value, sets, [&](std::size_t b) {
    with_kernels(space, batches[b].degree, [&](const auto &kernels) {
      for (const auto &[helmholtz, pressure, result] : products)
        kernels.traces(as_packs(&pressure[batches[b].start(Kind::pressure)]),
                       as_packs(&helmholtz->traces.own[faces.start(b)]));
    });
  });
  faces.exchange(FaceExchange::Quantity::flux, sets, [&](std::size_t b) {
    const std::size_t start = batches[b].start(Kind::pressure);
    for (const auto &[helmholtz, pressure, result] : products)
      helmholtz->apply_in_batch(batches[b], &pressure[start], &helmholtz->traces.neighbours[faces.start(b)],
                                &result[start], &helmholtz->traces.own[faces.start(b)]);
  });
  for (std::size_t p = 0; p < products.size(); ++p)
    for_each_batch(space, [&](const auto &kernels, std::size_t b) {
      kernels.add_lift(as_packs(&sets[p]->neighbours[faces.start(b)]),
                       as_packs(&products[p].result[batches[b].start(Kind::pressure)]));
      if (finish)
        finish(p, b);
    });
}
} // namespace bora::internal
