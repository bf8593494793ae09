#include "transport/transport.h"

#include "discretization/deal_ii_evaluator.h"
#include "transport/cell_transport.h"

namespace bora::internal
{
void TransportParameters::declare(const ParameterSection &section, const ParameterSection &discretization)
{
  discretization.add_choice(
      "Point evaluation", evaluation, {"vectorized", "FEPointEvaluation"},
      "Fields are evaluated at departure points by Bora's SIMD kernel, or by deal.II's class.");
  section.add_choice(
      "Method", method, {"automatic", "split-rule", "sweeps", "fastest"},
      "This chooses how fields are carried horizontally. The split rule serves every mesh. One-dimensional "
      "sweeps are several times as fast, and add a small error that goes with the square of the step. They "
      "need a cubed sphere or a box, and in shallow water no refinement and one degree everywhere. The value "
      "fastest takes them wherever they can run, and automatic does so only in three dimensions.");
  section.add_choice("Splitting", splitting, {"symmetric", "alternating"},
                     "In three dimensions, each stage sweeps in a symmetric order, or once along each "
                     "direction in an order that alternates. Both are of second order. The second halves the "
                     "work, but keeps a symmetry between x and y only within the step's error.");
  section.add_choice("Precision", precision, {"double", "single"},
                     "This is an older name of Discretization/Precision, whose default it sets.");
  section.add_choice("Quadrature", quadrature, {"split", "Gauss"},
                     "Transported fields are projected by a rule split at the source cells' edges, or by the "
                     "paper's single Gauss rule, which is unstable.");
  section.add("Extra points", extra_points, {0, max_rule_size - max_size},
              "In each direction, a piece of the transport's integral gets this many more points than the "
              "velocity has modes. Smooth flows need none. The default suits under-resolved ones: up to "
              "degree 4 it is 2 with the split rule and 1 with sweeps in three dimensions, and it rises by "
              "one for every two degrees more.");
  section.add_choice("Wind", wind, {"linear", "frozen"},
                     "Within a stage, the trajectories' wind is linear in time or frozen. The paper freezes "
                     "it at the stage's middle, from the last two steps.");
  section.add("Trajectory order", trajectory_order, {2, 4},
              "The Runge-Kutta step along each trajectory has this order.");
}

int stable_extra_points(int degree, bool has_sweeps)
{
  // The integrand is a polynomial of the departure map, so its excess degree grows with that of both.
  return std::max((degree - 1) / 2, 1) + (has_sweeps ? 0 : 1);
}

Transport::Transport(const Operators &operators, const TransportParameters &parameters, Timings &timings)
    : operators(&operators), options(parameters), timings(&timings),
      evaluator(parameters.evaluation == TransportParameters::Evaluation::vectorized
                    ? std::make_unique<BasisTable>()
                    : make_deal_ii_evaluator())
{
}

LineTransport<double> Transport::along_lines() const
{
  return LineTransport<double>(
      options.extra_points,
      options.evaluation == TransportParameters::Evaluation::vectorized ? nullptr : evaluator.get());
}

Departures Transport::trace(const FlowAtTime &flow, double arrival_time, double departure_time) const
{
  const Timings::Scope scope(*timings, "trajectories");
  return {operators->space(), flow, arrival_time, departure_time, options.trajectory_order};
}

Fields Transport::carry(const Departures &departures, const FieldList &fields) const
{
  const Timings::Scope scope(*timings, "transport");
  const Space &space = operators->space();
  const bool split = options.quadrature == TransportParameters::Quadrature::split;
  Fields result;
  Fields moments;
  for (const Field *field : fields) {
    result.emplace_back(space, field->kind(), field->role());
    if (split)
      moments.emplace_back(space, field->kind());
  }

  const auto work = std::make_unique<CellTransport>(fields, *evaluator);
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    work->interpolate(cell, departures, result);
    if (split)
      work->integrate_defect(space.size(Kind::velocity, cell) + options.extra_points, result, moments);
  }

  for (std::size_t f = 0; f < moments.size(); ++f) {
    Nodal defect = moments[f].nodal();
    const Nodal &area = operators->area(fields[f]->kind());
    for_each_index(defect.size(), [&](std::size_t i) { defect[i] /= area[i]; });
    result[f].add(1, Field(space, fields[f]->kind(), defect));
  }
  return result;
}
} // namespace bora::internal
