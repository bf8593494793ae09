#include "parameters/time_rule.h"

#include <cmath>
#include <utility>
#include <valarray>

namespace bora::internal
{
/// Halves an interval until its middle, or three Gauss points, agree with a rule that includes its ends.
class TimeRules::Builder
{
public:
  Builder(const TimeRules &rules, double step) : rules(rules), step(step) {}

  void add(double start, double end, int depth = 0)
  {
    constexpr double tolerance = 1e-3;
    constexpr int deepest = 12;
    constexpr std::size_t most_times = 200;
    constexpr double edge = 1 - 1e-7; // Just inside, for the formula may jump at an end.
    const double inner = std::sqrt(3. / 7);
    const double outer = std::sqrt(0.6);
    const TimeRule lobatto{{-edge, -inner, 0, inner, edge}, {0.05, 49. / 180, 16. / 45, 49. / 180, 0.05}};
    const TimeRule gauss{{-outer, 0, outer}, {5. / 18, 4. / 9, 5. / 18}};
    const TimeRule middle{{0}, {1}};

    const double share = (end - start) / step;
    const auto time_at = [&](double node) { return (start + end + node * (end - start)) / 2; };
    double size = 0;
    const auto integrals = [&](const TimeRule &unit) {
      std::valarray<double> sums(rules.places.size());
      size = 0;
      for (std::size_t p = 0; p < sums.size(); ++p)
        for (std::size_t i = 0; i < unit.times.size(); ++i) {
          FieldFormula::Coordinates at = rules.places[p];
          at[rules.formula.time_axis()] = time_at(unit.times[i]);
          const double term = share * unit.weights[i] * rules.formula(at);
          sums[p] += std::isfinite(term) ? term : 0;
          size += std::isfinite(term) ? std::abs(term) : 0;
        }
      return sums;
    };
    const std::valarray<double> reference = integrals(lobatto);
    largest = std::max(largest, size);
    const double allowed = tolerance * std::max(size, 1e-3 * largest);
    const bool must_end = depth == deepest || rule.times.size() >= most_times;
    for (const TimeRule *unit : {&middle, &gauss})
      if (std::abs(integrals(*unit) - reference).sum() <= allowed || (must_end && unit == &gauss)) {
        for (std::size_t i = 0; i < unit->times.size(); ++i) {
          rule.times.push_back(time_at(unit->times[i]));
          rule.weights.push_back(share * unit->weights[i]);
        }
        return;
      }
    add(start, time_at(0), depth + 1);
    add(time_at(0), end, depth + 1);
  }

  TimeRule rule;

private:
  const TimeRules &rules;
  double step;
  double largest = 0;
};

TimeRules::TimeRules(FieldFormula source) : formula(std::move(source))
{
  const int n_axes = formula.time_axis();
  std::vector<std::vector<double>> lists;
  for (int axis = 0; axis < n_axes; ++axis) {
    const FieldFormula::Axis &range = formula.axes()[axis];
    lists.push_back(thinned(formula.probes(axis, range.lower, range.upper), n_axes == 2 ? 24 : 8));
    for (const double value : evenly_spaced(range, formula.varies_along(axis) ? 5 : 1))
      lists.back().push_back(value);
  }
  for_each_combination(lists, [&](const FieldFormula::Coordinates &at) { places.push_back(at); });
}

TimeRule TimeRules::for_step(double start, double end) const
{
  if (!formula.varies_along(formula.time_axis()))
    return {{0}, {1}};
  if (!(end > start))
    return {{start}, {1}};
  const double negligible = 1e-9 * (end - start);
  Builder builder(*this, end - start);
  for (const double landmark : formula.landmarks(formula.time_axis(), start, end))
    if (landmark > start + negligible && landmark < end - negligible)
      builder.add(std::exchange(start, landmark), landmark);
  builder.add(start, end);
  return builder.rule;
}
} // namespace bora::internal
