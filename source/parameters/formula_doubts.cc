#include "parameters/formula_doubts.h"

#include <bora/base/errors.h>

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace bora::internal
{
namespace
{
using Coordinates = FieldFormula::Coordinates;
using Lists = std::vector<std::vector<double>>;

/// The share of a formula's range below which a feature is not worth a warning.
constexpr double noticeable = 0.02;

const std::string longitude_advice = " In formulas lon runs from 0 to 360: write wrap(lon - LON) for lon - "
                                     "LON, or use distance(lon, lat, LON, LAT).";

/// A formula, sampled evenly and around its landmarks.
class Survey
{
public:
  explicit Survey(const FieldFormula &formula) : formula(formula)
  {
    for (int axis = 0; axis <= formula.time_axis(); ++axis)
      n_varying += formula.varies_along(axis) ? 1 : 0;
    const int count = std::array{1, 200, 100, 16, 7}[n_varying];
    for (int axis = 0; axis <= formula.time_axis(); ++axis) {
      const FieldFormula::Axis &range = formula.axes()[axis];
      lists.push_back(evenly_spaced(range, formula.varies_along(axis) ? count : 1));
      for (const double probe : thinned(formula.probes(axis, range.lower, range.upper), 2 * count))
        lists.back().push_back(probe);
    }
    for_each_combination(lists, [&](const Coordinates &at) {
      if (const double value = formula(at); std::isfinite(value)) {
        lowest = std::min(lowest, value);
        highest = std::max(highest, value);
      }
    });
  }

  double greatest() const { return highest; }

  std::string western_longitude() const
  {
    return formula.is_on_sphere() && differs_a_turn_later(formula.probes(0, -180, -1e-3))
               ? "speaks of a negative longitude, which no point has." + longitude_advice
               : "";
  }

  /// A jump that the formula itself has there, as `lon > 0 && lon < 30` does, is meant.
  std::string jump_at_prime_meridian() const
  {
    return formula.is_on_sphere() && differs_a_turn_later({-1e-6}) && differs_a_turn_later({1e-6})
               ? "jumps at the prime meridian." + longitude_advice
               : "";
  }

  std::string outside_the_domain() const
  {
    if (n_varying == 0)
      return "";
    const bool has_time = formula.varies_along(formula.time_axis());
    if (lowest == 0 && highest == 0)
      return text("is zero everywhere", has_time ? " until Time/End" : "",
                  ". Check its places and their units.");
    for (int axis = formula.is_on_sphere() ? 1 : 0; axis <= formula.time_axis(); ++axis) {
      const auto &[name, lower, upper] = formula.axes()[axis];
      Lists beyond = lists;
      const double reach = 1000 * (upper - lower);
      for (const auto &[from, to] : {std::pair{lower - reach, lower}, {upper, upper + reach}}) {
        beyond[axis] = thinned(formula.probes(axis, from, to), 6);
        std::string doubt;
        for_each_combination(beyond, [&, name = name](const Coordinates &at) {
          const double change = std::abs(formula(at) - lowest);
          // A source that outlasts the run is in order.
          const double inside = highest - lowest + (axis == formula.time_axis() ? std::abs(lowest) : 0);
          if (change > 1e6 * inside && change > 1e-9 * std::abs(lowest) && std::isfinite(change))
            doubt = text("varies near ", name, " = ", at[axis], ", but hardly within the run's range of ",
                         name, ". Check its places and their units.");
        });
        if (!doubt.empty())
          return doubt;
      }
    }
    return "";
  }

  /// A peak that has fallen by half at half a spacing to either side.
  std::string too_narrow(const NodeSpacing &spacing, const IsSampled &is_sampled) const
  {
    std::string doubt;
    for (int axis = 0; axis < formula.time_axis(); ++axis) {
      if (!formula.varies_along(axis))
        continue;
      for_each_combination(lists, [&](const Coordinates &at) {
        if (!doubt.empty())
          return;
        const double peak = formula(at);
        const double step = spacing(axis, at);
        const auto drop = [&](double spacings) { return peak - formula(moved(at, axis, spacings * step)); };
        const double left = drop(-0.5);
        if (!(std::abs(left) > noticeable * (highest - lowest)))
          return;
        const double right = drop(0.5);
        const double near = left * right > 0 ? std::min(std::abs(left), std::abs(right)) : 0;
        // Only a feature's crest counts: the rim of a wide disc is a short chord too.
        if (near > noticeable * (highest - lowest) &&
            near > std::max(std::abs(drop(-2)), std::abs(drop(2))) / 2 && is_crest(at, axis, left, spacing) &&
            !(is_sampled && is_sampled(at)))
          doubt = text(
              "is narrower along ", formula.axes()[axis].name, " near ", describe(at),
              " than the mesh resolves: ", is_sampled ? "it misses the cells' centres, which" : "the nodes",
              " lie ", std::setprecision(3), step, formula.is_on_sphere() && axis < 2 ? " degrees" : " m",
              " apart. Widen it, or use more cells.");
      });
    }
    return doubt;
  }

private:
  Coordinates moved(Coordinates at, int axis, double distance) const
  {
    const FieldFormula::Axis &range = formula.axes()[axis];
    at[axis] += distance;
    at[axis] = range.name == "lon" ? at[axis] - 360 * std::floor(at[axis] / 360)
                                   : std::clamp(at[axis], range.lower, range.upper);
    return at;
  }

  /// Whether the feature at @p at is narrow along @p axis a little to either side as well, or absent.
  bool is_crest(const Coordinates &at, int axis, double height, const NodeSpacing &spacing) const
  {
    for (int other = 0; other < formula.time_axis(); ++other)
      for (const double side : {-1., 1.}) {
        const Coordinates beside = moved(at, other, other == axis ? 0 : side * spacing(other, at));
        const auto has_fallen = [&](double spacings) {
          return (formula(at) - formula(moved(beside, axis, spacings * spacing(axis, at)))) / height > 0.5;
        };
        if (other != axis && !has_fallen(0) && !(has_fallen(-0.5) && has_fallen(0.5)))
          return false;
      }
    return true;
  }

  std::string describe(const Coordinates &at) const
  {
    std::string words;
    for (int axis = 0; axis < formula.time_axis(); ++axis)
      if (formula.varies_along(axis))
        words += text(words.empty() ? "" : ", ", formula.axes()[axis].name, " = ", std::setprecision(5),
                      std::round(at[axis] * 100) / 100);
    return words;
  }

  bool differs_a_turn_later(const std::vector<double> &longitudes) const
  {
    Lists west = lists;
    west[0] = thinned(longitudes, 30);
    bool found = false;
    for_each_combination(west, [&](const Coordinates &at) {
      Coordinates turned = at;
      turned[0] += 360;
      if (std::abs(formula(at) - formula(turned)) >
          noticeable * (highest - lowest) + 1e-9 * std::abs(highest))
        found = true;
    });
    return found;
  }

  const FieldFormula &formula;
  int n_varying = 0;
  Lists lists;
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
};
} // namespace

std::string doubt_about(const FieldFormula &formula, const NodeSpacing &spacing, const IsSampled &is_sampled)
{
  if (const auto call = formula.call_with_degrees())
    return text("has ", *call,
                ", which takes radians, while lon and lat are in degrees. Use sind, cosd or tand.");
  const Survey survey(formula);
  for (const auto check :
       {&Survey::western_longitude, &Survey::jump_at_prime_meridian, &Survey::outside_the_domain})
    if (std::string doubt = (survey.*check)(); !doubt.empty())
      return doubt;
  return survey.too_narrow(spacing, is_sampled);
}

double greatest_value(const FieldFormula &formula)
{
  return Survey(formula).greatest();
}
} // namespace bora::internal
