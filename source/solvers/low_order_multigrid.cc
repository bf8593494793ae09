#include "solvers/low_order_multigrid.h"

#include "multigrid/algebraic_multigrid.h"
#include "process/exact_sum.h"

#include <algorithm>
#include <numeric>

namespace bora::internal
{
namespace
{
/// Up to this stiffness, a Chebyshev polynomial of higher degree is cheaper than multigrid on a @p share of
/// the unknowns. The polynomial's degree, and so its cost, grows as the root of the stiffness. Multigrid
/// costs about the polynomial for a stiffness of 40, and three times that again if it covers all cells.
double polynomial_limit(double share)
{
  return 40 * (1 + 3 * share) * (1 + 3 * share);
}

/// Once there is multigrid, it covers the cells above this stiffness. That leaves the rest to a polynomial of
/// at most nine steps, which the covered cells need anyway as their smoother.
constexpr double covered_stiffness = 20;

/// Where the share of node @p k of @p m begins on [-1, 1].
double share_begin(int m, int k)
{
  return std::accumulate(gauss(m).weights.begin(), gauss(m).weights.begin() + k, -1.);
}

/// The node that is number @p along on a face.
int face_node(int m, int face, int along)
{
  const int across = face % 2 == 0 ? 0 : m - 1;
  return face < 2 ? along * m + across : across * m + along;
}
} // namespace

struct LowOrderMultigrid::Hierarchy
{
  std::optional<AlgebraicMultigrid> cycle;
  std::vector<double> values;
  std::array<std::vector<std::size_t>, 2> nodes; ///< Of each row, in the arrays of either Precision.
  std::vector<double> shares; ///< Of each row, in the reference square, over the bound below.
};

/// Fills the matrix, cell by cell.
class LowOrderMultigrid::Assembly
{
public:
  /// @p first_rows is negative for the cells of the graph that are not stiff.
  Assembly(const LowOrderMultigrid &owner, std::vector<double> first_rows)
      : space(*owner.space), typical(*owner.typical), hierarchy(*owner.hierarchy),
        mass_factor(owner.mass_factor), weight_squared(owner.prepared_weight * owner.prepared_weight),
        first_rows(std::move(first_rows))
  {
  }

  void add_cell(int cell)
  {
    const int m = space.size(Kind::pressure, cell);
    const Rule &rule = gauss(m);
    for (int node = 0; node < m * m; ++node) {
      const std::array<int, 2> index{node % m, node / m};
      for (const int p : {0, 1})
        hierarchy.nodes[p].push_back(space.first_node(Kind::pressure, cell, static_cast<Precision>(p)) +
                                     node * (p + 1) * Space::node_stride());
      const double share = rule.weights[index[0]] * rule.weights[index[1]];
      // The DG operator lies between 1 and about max(m, 4) times this one.
      hierarchy.shares.push_back(share / std::max(m, 4));
      add(row(cell, node), row(cell, node), share * mass_factor * typical[0][hierarchy.nodes[0].back()]);
      for (int d = 0; d < 2; ++d)
        if (index[d] > 0) {
          const int before = node - (d == 0 ? 1 : m);
          connect(row(cell, before), row(cell, node),
                  (conductivity(cell, before, d) + conductivity(cell, node, d)) / 2 *
                      rule.weights[index[1 - d]] / (rule.nodes[index[d]] - rule.nodes[index[d] - 1]));
        }
    }
    for (int face = 0; face < n_faces; ++face)
      for (const FaceSegment &segment : space.graph()[cell].faces[face])
        add_segment(cell, face, segment);
  }

  std::vector<SparseRows::Entry> entries;

private:
  GlobalRow row(int cell, int node) const { return static_cast<GlobalRow>(first_rows[cell]) + node; }

  double conductivity(int cell, int node, int direction) const
  {
    return weight_squared *
           typical[1 + direction][space.first_node(Kind::pressure, cell) + node * Space::node_stride()];
  }

  void add(GlobalRow i, GlobalRow j, double value) { entries.push_back({i, {j, value}}); }

  void connect(GlobalRow i, GlobalRow j, double conductance)
  {
    add(i, i, conductance);
    add(j, j, conductance);
    add(i, j, -conductance);
    add(j, i, -conductance);
  }

  /// Each of two stiff cells adds half of their coupling. Any other neighbour counts as zero.
  void add_segment(int cell, int face, const FaceSegment &segment)
  {
    const int m = space.size(Kind::pressure, cell);
    const int other_m = space.size(Kind::pressure, segment.neighbour);
    const double gap = 2 + gauss(m).nodes[0] + gauss(other_m).nodes[0];
    const double stretch = (segment.end - segment.begin) / (segment.neighbour_end - segment.neighbour_begin);
    const auto on_own_face = [&](int k) {
      return segment.begin + stretch * (share_begin(other_m, k) - segment.neighbour_begin);
    };
    for (int i = 0; i < m; ++i)
      for (int j = 0; j < other_m; ++j) {
        const auto [lower, upper] = std::minmax({on_own_face(j), on_own_face(j + 1)});
        const double overlap = std::min(upper, share_begin(m, i + 1)) - std::max(lower, share_begin(m, i));
        if (overlap < 1e-6) // Shares that only touch, but for round-off.
          continue;
        const int node = face_node(m, face, i);
        const double conductance = conductivity(cell, node, face / 2) * overlap / gap;
        if (first_rows[segment.neighbour] < 0)
          add(row(cell, node), row(cell, node), conductance);
        else
          connect(row(cell, node), row(segment.neighbour, face_node(other_m, segment.neighbour_face, j)),
                  conductance / 2);
      }
  }

  const Space &space;
  const Coefficients &typical;
  Hierarchy &hierarchy;
  double mass_factor;
  double weight_squared;
  std::vector<double> first_rows;
};

LowOrderMultigrid::LowOrderMultigrid(const Space &space, const TypicalProblem &problem)
    : space(&space),
      typical(std::make_shared<Coefficients>(
          space, Kind::pressure, 3,
          Coefficients::at_nodes(3, [problem](const Chart &chart, const Reference<double> &at,
                                              double *values) {
            const Metric metric = chart.metric(at);
            const TypicalCoefficients here = problem(chart.point(at));
            values[0] = here.a * metric.area;
            for (int d = 0; d < 2; ++d)
              values[1 + d] =
                  here.c * (metric.flux[d][0] * metric.flux[d][0] + metric.flux[d][1] * metric.flux[d][1]) /
                  metric.area;
          })))
{
}

LowOrderMultigrid::LowOrderMultigrid(const LowOrderMultigrid &other, double factor)
    : space(other.space), typical(other.typical), mass_factor(factor * other.mass_factor)
{
}

void LowOrderMultigrid::reinit()
{
  typical->reinit();
  prepared_weight = 0;
}

double LowOrderMultigrid::stiffness(int cell) const
{
  const int m = space->size(Kind::pressure, cell);
  double largest = 0;
  for (int node = 0; node < m * m; ++node) {
    const std::size_t i = space->first_node(Kind::pressure, cell) + node * Space::node_stride();
    largest = std::max(largest, ((*typical)[1][i] + (*typical)[2][i]) / (*typical)[0][i]);
  }
  return largest / mass_factor * std::pow(prepared_weight * space->size(Kind::velocity, cell), 2);
}

void LowOrderMultigrid::prepare(double weight)
{
  // Rounded to a third of an octave, so that small changes of the step keep the hierarchy.
  const double rounded = std::exp2(std::round(3 * std::log2(weight)) / 3);
  if (std::exchange(prepared_weight, rounded) == rounded)
    return;

  hierarchy.reset();
  covered = 0;
  const Array<double> stiffnesses =
      tabulate(space->n_cells(), [&](std::size_t cell) { return stiffness(static_cast<int>(cell)); });
  const double largest = space->communicator().max(*std::max_element(stiffnesses.begin(), stiffnesses.end()));

  std::vector<double> first_rows(space->n_cells(), -1);
  int n_rows = 0;
  for (int cell = 0; cell < space->n_cells(); ++cell)
    if (const int m = space->size(Kind::pressure, cell); stiffnesses[cell] > covered_stiffness)
      first_rows[cell] = std::exchange(n_rows, n_rows + m * m);
  const double stiff_share =
      space->communicator().sum(n_rows) / static_cast<double>(space->n_global_modes(Kind::pressure));
  const bool needs_multigrid = largest > polynomial_limit(stiff_share);
  const double limit = needs_multigrid ? covered_stiffness : largest;
  ExactSum sum;
  for (const double stiffness : stiffnesses)
    sum += std::min(stiffness, limit);
  // A few stiff cells leave only a few slow modes, which GMRES removes more cheaply than a longer polynomial.
  remaining = std::sqrt(limit * sum_over_ranks(space->communicator(), sum) /
                        static_cast<double>(space->mesh().n_global_cells()));
  if (!needs_multigrid)
    return;
  covered = stiff_share;

  const RowPartition rows = RowPartition::from_own(space->communicator(), n_rows);
  for (double &first : first_rows)
    first += first < 0 ? 0 : static_cast<double>(rows.first());

  hierarchy = std::make_shared<Hierarchy>();
  Assembly assembly(*this, space->with_halo(first_rows));
  for (int cell = 0; cell < space->n_cells(); ++cell)
    if (first_rows[cell] >= 0)
      assembly.add_cell(cell);
  hierarchy->cycle.emplace(rows, std::move(assembly.entries));
  hierarchy->values.resize(n_rows);
}

template <typename Real>
void LowOrderMultigrid::add(double factor, const Real *residual, Real *correction) const
{
  const std::vector<std::size_t> &nodes = hierarchy->nodes[static_cast<int>(precision_of<Real>)];
  std::vector<double> &values = hierarchy->values;
  for (std::size_t row = 0; row < values.size(); ++row)
    values[row] = hierarchy->shares[row] * residual[nodes[row]];
  hierarchy->cycle->apply(values.data());
  for (std::size_t row = 0; row < values.size(); ++row)
    correction[nodes[row]] += static_cast<Real>(factor * values[row]);
}

template void LowOrderMultigrid::add(double, const double *, double *) const;
template void LowOrderMultigrid::add(double, const float *, float *) const;
} // namespace bora::internal
