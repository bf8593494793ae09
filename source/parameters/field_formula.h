#pragma once

#include "parameters/formula.h"

#include <array>
#include <optional>

namespace bora::internal
{
/**
 * A user's formula of two or three coordinates and the time, for finding out where it has features.
 *
 * No sampling would find a chimney on the globe, or a minute's release in a year. But a formula names their
 * places: its parts of one variable, such as `lon - 30.1` or `t < 60`, change sign there.
 */
class FieldFormula
{
public:
  struct Axis
  {
    std::string name;
    double lower;
    double upper;
  };

  /// Along the axes, in their order.
  using Coordinates = std::array<double, 4>;

  /// The last of the @p axes is t. Beside lon and lat, those of x, y and z that are no axis belong to the
  /// unit sphere. Throws InputError, naming @p parameter, on a fault of syntax.
  FieldFormula(const std::string &expression, std::vector<Axis> axes, const std::string &parameter);

  /// It need not be finite.
  double operator()(const Coordinates &at) const { return evaluate(formula, at); }

  const std::vector<Axis> &axes() const { return ranges; }
  int time_axis() const { return static_cast<int>(ranges.size()) - 1; }
  bool is_on_sphere() const { return ranges[0].name == "lon"; }
  bool varies_along(int axis) const;

  /// Where parts of the formula change sign between @p lower and @p upper, ascending.
  std::vector<double> landmarks(int axis, double lower, double upper) const;

  /// Points on both sides of each of the landmarks(), and halfway to the next, ascending.
  std::vector<double> probes(int axis, double lower, double upper) const;

  /// A call such as `cos(lat)`, which takes degrees for radians.
  std::optional<std::string> call_with_degrees() const;

private:
  struct Part
  {
    Formula formula;
    std::string function; ///< Of which it is the argument.
  };

  double evaluate(const Formula &part, const Coordinates &at) const;

  std::vector<Axis> ranges;
  std::vector<std::string> variables;
  Formula formula;
  std::vector<std::vector<Part>> parts_by_axis; ///< Those of that one variable, the inner ones first.
  std::vector<std::array<double, 2>> centres;   ///< Of the calls of distance().
};

/// Calls @p visit with every combination of one value from each of the @p lists.
template <typename Visit>
void for_each_combination(const std::vector<std::vector<double>> &lists, const Visit &visit)
{
  std::size_t count = 1;
  for (const auto &list : lists)
    count *= list.size();
  for (std::size_t index = 0; index < count; ++index) {
    FieldFormula::Coordinates at{};
    for (std::size_t axis = 0, rest = index; axis < lists.size(); rest /= lists[axis++].size())
      at[axis] = lists[axis][rest % lists[axis].size()];
    visit(at);
  }
}

/// The middles of @p count equal parts of an @p axis.
std::vector<double> evenly_spaced(const FieldFormula::Axis &axis, int count);

/// At most @p most of the @p values, from all over the list.
std::vector<double> thinned(const std::vector<double> &values, std::size_t most);
} // namespace bora::internal
