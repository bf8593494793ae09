#include "solvers/helmholtz_operator.h"

#include "discretization/cell_kernels.h"
#include "discretization/rounding.h"

namespace bora::internal
{
namespace
{
/// See BasicHelmholtzOperator::stiffness().
Array<double> tensors_of(const Operators &operators, const HelmholtzCoefficients &coefficients)
{
  Array<double> tensors(4 * operators.space().n_nodes(Kind::velocity));
  for (std::size_t i = 0; i < operators.space().n_nodes(Kind::velocity); i += lanes) {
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
  return tensors;
}
} // namespace

template <typename Real>
BasicHelmholtzOperator<Real>::BasicHelmholtzOperator(const Operators &operators,
                                                     const BasicFaceExchange<Real> &faces,
                                                     const HelmholtzCoefficients &coefficients)
    : operators(&operators), faces(&faces),
      tensors(std::make_shared<Array<Real>>(rounded<Real>(space(), tensors_of(operators, coefficients), 4))),
      traces{faces.make_traces(), faces.make_traces()}
{
  set_masses(coefficients.a);
}

template <typename Real>
BasicHelmholtzOperator<Real>::BasicHelmholtzOperator(const BasicHelmholtzOperator &other, const Nodal &a)
    : BasicHelmholtzOperator(other)
{
  set_masses(a);
}

template <typename Real>
void BasicHelmholtzOperator<Real>::set_masses(const Nodal &a)
{
  const Nodal &area = operators->area(Kind::pressure);
  masses = rounded<Real>(space(), tabulate(area.size(), [&](std::size_t i) { return area[i] * a[i]; }));
}

template <typename Real>
void BasicHelmholtzOperator<Real>::apply_in_batch(const Space::Batch &batch, const Real *pressure,
                                                  const Real *neighbours, Real *result, Real *outward) const
{
  with_kernels<Real>(space(), batch.degree, [&](const auto &kernels) {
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

template <typename Real>
void BasicHelmholtzOperator<Real>::apply_together(const std::vector<Product> &products,
                                                  const std::function<void(std::size_t, std::size_t)> &finish)
{
  const Space &space = products.front().helmholtz->space();
  const BasicFaceExchange<Real> &faces = *products.front().helmholtz->faces;
  const std::vector<Space::Batch> &batches = space.batches(precision_of<Real>);
  std::vector<Traces *> sets;
  sets.reserve(products.size());
  for (const Product &product : products)
    sets.push_back(&product.helmholtz->traces);

  faces.exchange(FaceQuantity::value, sets, [&](std::size_t b) {
    with_kernels<Real>(space, batches[b].degree, [&](const auto &kernels) {
      for (const auto &[helmholtz, pressure, result] : products)
        kernels.traces(as_packs(&pressure[batches[b].start(Kind::pressure)]),
                       as_packs(&helmholtz->traces.own[faces.start(b)]));
    });
  });
  faces.exchange(FaceQuantity::flux, sets, [&](std::size_t b) {
    const std::size_t start = batches[b].start(Kind::pressure);
    for (const auto &[helmholtz, pressure, result] : products)
      helmholtz->apply_in_batch(batches[b], &pressure[start], &helmholtz->traces.neighbours[faces.start(b)],
                                &result[start], &helmholtz->traces.own[faces.start(b)]);
  });
  for (std::size_t p = 0; p < products.size(); ++p)
    for_each_batch<Real>(space, [&](const auto &kernels, std::size_t b) {
      kernels.add_lift(as_packs(&sets[p]->neighbours[faces.start(b)]),
                       as_packs(&products[p].result[batches[b].start(Kind::pressure)]));
      if (finish)
        finish(p, b);
    });
}

template class BasicHelmholtzOperator<double>;
template class BasicHelmholtzOperator<float>;
} // namespace bora::internal
