#include "discretization/face_pressure.h"

#include "numerics/tensor_product.h"

namespace bora::internal
{
namespace
{
/// One direction's factors, for m pressure nodes and n velocity nodes.
struct FaceFactors
{
  static const FaceFactors &get(const Space &space, const Space::Batch &batch);

  Matrix outflow;  ///< 2 × n: from a flux to its outward values at both ends.
  Matrix missing;  ///< 2 × n: from a slope to the end values of its integral's modes beyond the pressure's.
  Matrix response; ///< 2 × n: from a line's inverse density to the outflow that a unit pressure stops.
  Matrix push;     ///< n × 2: from pressures at both ends to minus the weak gradient.
  Matrix restrict; ///< m × n
  Matrix prolong;  ///< n × m
};

FaceFactors make_factors(int m, int n)
{
  const Matrix ends = interpolation(n, {-1, 1});
  const Matrix mode_ends = mode_values({-1, 1}, n);
  const Matrix to_modes = gauss_to_modes(n, n);
  const std::vector<double> &weights = gauss(n).weights;
  const auto outward = [](int side) { return side == 0 ? -1. : 1.; };
  return {{2, n, [&](int side, int i) { return outward(side) * ends(side, i); }},
          {2, n,
           [&](int side, int i) {
             // The integral of P_k is (P_{k+1} - P_{k-1}) / (2k + 1).
             double sum = 0;
             for (int k = m - 1; k < n; ++k)
               sum += outward(side) * to_modes(k, i) / mode_ends(side, k);
             return sum;
           }},
          {2, n, [&](int side, int i) { return ends(side, i) * ends(side, i) / weights[i]; }},
          {n, 2, [&](int i, int side) { return -outward(side) * ends(side, i) / weights[i]; }},
          resampling(n, m),
          resampling(m, n)};
}

const FaceFactors &FaceFactors::get(const Space &space, const Space::Batch &batch)
{
  static const auto table = table_by_size(2, max_pressure_degree + 1, [](int m) {
    return std::array{make_factors(m, m), make_factors(m, m + 1)};
  });
  return table[batch.degree + 1][space.velocity_excess()];
}

/// Applies @p across to each of the @p values in its own direction, and projects the result onto the faces.
Array<double> traces_of(const Operators &operators, const NodalVector &values, Matrix FaceFactors::*across)
{
  const Space &space = operators.space();
  Array<double> traces = operators.faces().make_traces();
  BatchValues ends;
  for (std::size_t b = 0; b < space.batches().size(); ++b) {
    const Space::Batch &batch = space.batches()[b];
    const FaceFactors &factors = FaceFactors::get(space, batch);
    const int m = batch.degree + 1;
    const std::size_t start = batch.start(Kind::velocity);
    Pack *faces = as_packs(&traces[operators.faces().start(b)]);
    transform_batch(factors.*across, factors.restrict, as_packs(&values[0][start]), ends.data());
    for (int node = 0; node < 2 * m; ++node)
      faces[node % 2 * m + node / 2] = ends[node];
    transform_batch(factors.restrict, factors.*across, as_packs(&values[1][start]), faces + 2 * m);
  }
  return traces;
}

/// At each face node, the largest outflow that a unit pressure stops anywhere along its face. A smaller one
/// would let close_jumps() overshoot where the response varies along the face, as it does beside a pole.
Array<double> largest_responses(const Operators &operators, const NodalVector &inverse_density)
{
  const Space &space = operators.space();
  Array<double> traces = operators.faces().make_traces();
  for (std::size_t b = 0; b < space.batches().size(); ++b) {
    const Space::Batch &batch = space.batches()[b];
    const Matrix &response = FaceFactors::get(space, batch).response;
    const int m = batch.degree + 1;
    const int n = response.columns();
    for (int face = 0; face < n_faces; ++face) {
      const Pack *values = as_packs(&inverse_density[face / 2][batch.start(Kind::velocity)]);
      Pack largest(0.);
      for (int line = 0; line < n; ++line) {
        Pack sum(0.);
        for (int i = 0; i < n; ++i)
          sum += response(face % 2, i) * values[face < 2 ? line * n + i : i * n + line];
        largest = max(largest, sum);
      }
      std::fill_n(as_packs(&traces[operators.faces().start(b)]) + face * m, m, largest);
    }
  }
  return traces;
}

/// Calls `work(i)` for each index of the own cells' traces.
template <typename Work>
void for_each_face_node(const Operators &operators, const Work &work)
{
  const std::vector<Space::Batch> &batches = operators.space().batches();
  if (!batches.empty())
    for_each_index(
        operators.faces().start(batches.size() - 1) + n_faces * (batches.back().degree + 1) * lanes, work);
}
} // namespace

FacePressure::FacePressure(const Operators &operators) : operators(operators)
{
  reinit();
}

void FacePressure::reinit()
{
  const Nodal &area = operators.area(Kind::velocity);
  const auto inverse_density = [&](int d) {
    return tabulate(area.size(), [&](std::size_t i) {
      const auto product = [&](int e) {
        return operators.flux_metric(d, 0)[i] * operators.flux_metric(e, 0)[i] +
               operators.flux_metric(d, 1)[i] * operators.flux_metric(e, 1)[i];
      };
      // The second term bounds what the other two faces of a skew cell add.
      return (product(d) + std::abs(product(1 - d))) / area[i];
    });
  };
  Array<double> own = largest_responses(operators, {inverse_density(0), inverse_density(1)});
  compliance = operators.faces().make_traces();
  operators.faces().exchange(FaceQuantity::value, own, compliance);
  for_each_face_node(operators,
                     [&](std::size_t i) { compliance[i] = 0.25 / std::max(own[i], compliance[i]); });
}

void FacePressure::add_missing_push(const NodalVector &force, NodalVector &sum) const
{
  // Half of the force's components along the reference directions, as each side gives half the face's value.
  const auto along = [&](int d) {
    return tabulate(force[0].size(), [&](std::size_t i) {
      return 0.5 * (operators.flux_metric(1 - d, 1 - d)[i] * force[d][i] -
                    operators.flux_metric(1 - d, d)[i] * force[1 - d][i]);
    });
  };
  Array<double> own = traces_of(operators, {along(0), along(1)}, &FaceFactors::missing);
  add_push(own, sum);
}

void FacePressure::close_jumps(NodalVector &velocity) const
{
  Array<double> own = traces_of(operators, operators.fluxes(velocity), &FaceFactors::outflow);
  Array<double> neighbours = operators.faces().make_traces();
  operators.faces().exchange(FaceQuantity::flux, own, neighbours);
  for_each_face_node(operators, [&](std::size_t i) { own[i] = compliance[i] * (own[i] + neighbours[i]); });
  add_push(own, velocity);
}

void FacePressure::add_push(Array<double> &own, NodalVector &sum) const
{
  const Space &space = operators.space();
  Array<double> pressure = operators.faces().make_traces();
  operators.faces().exchange(FaceQuantity::value, own, pressure);
  for_each_face_node(operators, [&](std::size_t i) { pressure[i] += own[i]; });

  std::array<BatchValues, 2> push;
  for (std::size_t b = 0; b < space.batches().size(); ++b) {
    const Space::Batch &batch = space.batches()[b];
    const FaceFactors &factors = FaceFactors::get(space, batch);
    const int m = batch.degree + 1;
    const Pack *faces = as_packs(&pressure[operators.faces().start(b)]);
    for (int node = 0; node < 2 * m; ++node)
      push[0][node] = faces[node % 2 * m + node / 2];
    transform_batch(factors.push, factors.prolong, push[0].data(), push[0].data());
    transform_batch(factors.prolong, factors.push, faces + 2 * m, push[1].data());

    const std::size_t start = batch.start(Kind::velocity);
    const int n = factors.push.rows();
    for (int node = 0; node < n * n; ++node) {
      const auto at = [&](const Nodal &values) { return as_packs(&values[start])[node]; };
      const Pack inverse_area = 1. / at(operators.area(Kind::velocity));
      for (int c = 0; c < 2; ++c)
        as_packs(&sum[c][start])[node] += inverse_area * (at(operators.flux_metric(0, c)) * push[0][node] +
                                                          at(operators.flux_metric(1, c)) * push[1][node]);
    }
  }
}
} // namespace bora::internal
