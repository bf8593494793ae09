#include "tracers/limiter.h"

#include "tracers/nearest_bounded.h"
#include "tracers/polynomial_bound.h"

#include <numeric>

namespace bora::internal
{
namespace
{
/// A cell's mean moves by at most these multiples of its error. The next tier opens when one is used up.
constexpr std::array<double, 3> tier_factors{1, 16, 256};

/// In the last tier only the bounds limit it.
constexpr int n_tiers = tier_factors.size() + 1;

/// Each field's part of the reduction: the missing mass, then what each tier can take away, then add.
constexpr int n_sums = 1 + 2 * n_tiers;

/// The density's own error moves mass wherever the field varies, even where it is well resolved.
constexpr double error_per_swing = 0.01;

/// A cell whose mean is nearer to a bound than these shares of the range is worth less work: it is only
/// shrunk, or even shrunk by its rough bound.
constexpr double faint = 1e-4;
constexpr double round_off = 1e-15;

/// For each mode but the constant: its largest value, and how much it counts in the cell's error.
struct ModeWeights
{
  std::vector<double> peak;
  std::vector<double> error;
};

const ModeWeights &mode_weights(int size)
{
  static const auto tables = table_by_size(2, max_size, [](int n) {
    ModeWeights table;
    for (int l = 0; l < n; ++l)
      for (int k = 0; k < n; ++k) {
        table.peak.push_back(std::sqrt((2 * k + 1) * (2 * l + 1)));
        table.error.push_back(error_per_swing * table.peak.back() + (std::max(k, l) == n - 1 ? 1 : 0));
      }
    return table;
  });
  return tables[size];
}

/// One field in one cell.
struct CellSurvey
{
  CellSurvey(const double *modes, const double *moments, int size)
  {
    const ModeWeights &weights = mode_weights(size);
    double mass = 0;
    double peaks = 0;
    double errors = 0;
#pragma omp simd reduction(+ : mass, peaks, errors)
    for (int k = 1; k < size * size; ++k) {
      mass += moments[k] * modes[k];
      peaks += weights.peak[k] * std::abs(modes[k]);
      errors += weights.error[k] * std::abs(modes[k]);
    }
    offset = mass / moments[0];
    mean = modes[0] + offset;
    swing = peaks + std::abs(offset);
    error = errors;
  }

  /// How far the mean may move in a tier, down (side 0) or up.
  double allowance(const Bounds &bounds, int side, int tier) const
  {
    const double room = side == 0 ? mean - bounds.lowest : bounds.highest - mean;
    return tier < 0 ? 0 : tier == n_tiers - 1 ? room : std::min(room, tier_factors[tier] * error);
  }

  double mean;
  double offset; ///< The mean less the constant mode.
  double swing;  ///< A rough bound on the distance from the mean.
  double error;
};

/// The factor that brings a polynomial between -rooms[0] and rooms[1].
double shrinkage(const double *modes, int size, const std::array<double, 2> &rooms)
{
  const PolynomialBound bound(modes, size);
  double factor = 1;
  for (int side = 0; side < 2; ++side)
    factor = std::min(factor, rooms[side] / bound.highest(side == 0 ? -1 : 1, rooms[side] / factor));
  return factor;
}

/// Gives a polynomial the mean in @p cell, and brings it within the bounds.
void fit(double *modes, const double *moments, int size, const CellSurvey &cell, const Bounds &bounds)
{
  const std::array<double, 2> rooms{std::max(cell.mean - bounds.lowest, 0.),
                                    std::max(bounds.highest - cell.mean, 0.)};
  const double least_room = std::min(rooms[0], rooms[1]);
  const double range = bounds.highest - bounds.lowest;
  modes[0] = -cell.offset;
  if (cell.swing > least_room) {
    double factor = least_room / cell.swing;
    if (least_room > round_off * range) {
      if (const double share = std::min(least_room / (faint * range) - 1, 1.); share > 0)
        approach_bounds(modes, moments, size, {-rooms[0], rooms[1]}, share);
      factor = shrinkage(modes, size, rooms);
    }
    for_each_index(size * size, [&](std::size_t k) { modes[k] *= factor; });
  }
  modes[0] += cell.mean;
}

/// How the missing mass is shared out: all of the tiers before `tier`, and a `share` of that one.
struct Distribution
{
  explicit Distribution(const double *sums) : side(sums[0] < 0 ? 0 : 1)
  {
    const double *capacities = sums + 1 + side * n_tiers;
    while (tier < n_tiers - 1 && capacities[tier] < std::abs(sums[0]))
      ++tier;
    const double used = tier == 0 ? 0 : capacities[tier - 1];
    if (capacities[tier] > used)
      share = std::min((std::abs(sums[0]) - used) / (capacities[tier] - used), 1.);
  }

  double shift(const CellSurvey &cell, const Bounds &bounds) const
  {
    const double before = cell.allowance(bounds, side, tier - 1);
    return (side == 0 ? -1 : 1) * (before + share * (cell.allowance(bounds, side, tier) - before));
  }

  int side;
  int tier = 0;
  double share = 0;
};

Field moments_of(const Operators &operators, Kind kind, const Nodal &density)
{
  // A mode is a mean over the reference square, whose area is 4.
  const double scale = 4 / operators.domain_area();
  const Nodal &area = operators.area(kind);
  return {operators.space(), kind,
          tabulate(density.size(), [&](std::size_t i) { return scale * area[i] * density[i]; })};
}
} // namespace

Limiter::Limiter(const Operators &operators, Kind kind, const Nodal &density)
    : space(operators.space()), moments(moments_of(operators, kind, density))
{
}

std::vector<double> Limiter::masses(const FieldList &fields) const
{
  std::vector<ExactSum> sums(fields.size() + 1);
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const int size = space.size(moments.kind(), cell);
    const double *air = moments.cell(cell);
    for (std::size_t f = 0; f < fields.size(); ++f)
      sums[f] += std::inner_product(air, air + size * size, fields[f]->cell(cell), 0.);
    sums.back() += air[0];
  }
  return sum_over_ranks(space.communicator(), std::move(sums));
}

void Limiter::enforce(const std::vector<Constraint> &constraints) const
{
  std::vector<CellSurvey> surveys;
  surveys.reserve(constraints.size() * space.n_cells());
  std::vector<ExactSum> own_sums;
  for (const auto &[field, bounds, mean] : constraints) {
    std::array<ExactSum, n_sums> own{};
    for (int c = 0; c < space.n_cells(); ++c) {
      CellSurvey &cell = surveys.emplace_back(field->cell(c), moments.cell(c), space.size(field->kind(), c));
      const double air = moments.cell(c)[0];
      const double bounded = std::clamp(cell.mean, bounds.lowest, bounds.highest);
      own[0] += air * (mean.value_or(cell.mean) - bounded);
      cell.error += std::abs(cell.mean - bounded);
      cell.mean = bounded;
      for (int side = 0; side < 2; ++side)
        for (int tier = 0; tier < n_tiers; ++tier)
          own[1 + side * n_tiers + tier] += air * cell.allowance(bounds, side, tier);
    }
    own_sums.insert(own_sums.end(), own.begin(), own.end());
  }
  const std::vector<double> sums = sum_over_ranks(space.communicator(), std::move(own_sums));

  auto cell = surveys.begin();
  for (std::size_t f = 0; f < constraints.size(); ++f) {
    const auto &[field, bounds, mean] = constraints[f];
    const Distribution distribution(&sums[f * n_sums]);
    for (int c = 0; c < space.n_cells(); ++c, ++cell) {
      cell->mean += distribution.shift(*cell, bounds);
      fit(field->cell(c), moments.cell(c), space.size(field->kind(), c), *cell, bounds);
    }
  }
}
} // namespace bora::internal
