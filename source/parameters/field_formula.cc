#include "parameters/field_formula.h"

#include <bora/numerics/place.h>

#include "parameters/formula_syntax.h"

#include <algorithm>
#include <set>

namespace bora::internal
{
namespace
{
std::vector<std::string> variables_of(const std::vector<FieldFormula::Axis> &axes)
{
  std::vector<std::string> names;
  for (const auto &axis : axes)
    names.push_back(axis.name);
  if (names[0] == "lon")
    for (const char *name : {"x", "y", "z"})
      if (std::find(names.begin(), names.end(), name) == names.end())
        names.emplace_back(name);
  return names;
}

int sign(double value)
{
  return (value > 0) - (value < 0);
}

/// Of an axis's length: far above round-off, and far below any feature.
constexpr double nudge = 1e-10;
} // namespace

FieldFormula::FieldFormula(const std::string &expression, std::vector<Axis> axes,
                           const std::string &parameter)
    : ranges(std::move(axes)), variables(variables_of(ranges)), formula(expression, variables, parameter),
      parts_by_axis(ranges.size())
{
  std::set<std::string> seen;
  for (const FormulaPart &words : formula_parts(formula.expression())) {
    if (!seen.insert(words.function + ' ' + words.expression).second)
      continue;
    const Formula part(words.expression, variables, parameter);
    for (std::size_t axis = 0; axis < ranges.size(); ++axis)
      if (part.used_variables() == std::vector{ranges[axis].name})
        parts_by_axis[axis].push_back({part, words.function});
    if (words.expression.rfind("distance(", 0) == 0 && is_on_sphere() && !part.uses("t")) {
      // Its values at three points at right angles give the place from which it is measured.
      const auto cosine = [&](double lon, double lat) {
        return std::cos(evaluate(part, {lon, lat}) * radians_per_degree);
      };
      const Place centre = Place::toward({cosine(0, 0), cosine(90, 0), cosine(0, 90)});
      centres.push_back({centre.longitude / radians_per_degree, centre.latitude / radians_per_degree});
    }
  }
}

double FieldFormula::evaluate(const Formula &part, const Coordinates &at) const
{
  std::array<double, 7> values{at[0], at[1], at[2], at[3]};
  if (is_on_sphere() && !part.used_variables().empty() && part.used_variables().back() >= "x") {
    const Vector3 up = Place{at[0] * radians_per_degree, at[1] * radians_per_degree}.up();
    for (std::size_t i = ranges.size(); i < variables.size(); ++i)
      values[i] = variables[i] == "x" ? up.x : variables[i] == "y" ? up.y : up.z;
  }
  return part.unchecked(values.data());
}

bool FieldFormula::varies_along(int axis) const
{
  const auto is_used = [&](const std::string &name) { return formula.uses(name); };
  return is_used(variables[axis]) ||
         (axis < 2 && std::any_of(variables.begin() + time_axis() + 1, variables.end(), is_used));
}

std::vector<double> FieldFormula::landmarks(int axis, double lower, double upper) const
{
  std::set<double> found;
  for (const auto &centre : centres)
    if (axis < 2 && centre[axis] >= lower && centre[axis] <= upper)
      found.insert(centre[axis]);
  constexpr std::size_t most = 1000;
  const double precision = nudge * (upper - lower) / 100;
  std::vector<double> even = evenly_spaced({"", lower, upper}, 256);
  even.insert(even.end(), {lower, upper});
  for (const Part &part : parts_by_axis[axis]) {
    const auto sign_at = [&](double value) {
      Coordinates at{};
      at[axis] = value;
      return sign(evaluate(part.formula, at));
    };
    // The root of `t - 5000` lies between the two ends of `abs(t - 5000) < 1`, and so betrays them.
    std::vector<double> samples = even;
    samples.insert(samples.end(), found.begin(), found.end());
    std::sort(samples.begin(), samples.end());
    for (std::size_t i = 1; i < samples.size() && found.size() < most; ++i) {
      double left = samples[i - 1];
      double right = samples[i];
      const int left_sign = sign_at(left);
      if (left_sign == sign_at(right))
        continue;
      for (int halving = 0; halving < 50 && right - left > precision; ++halving)
        (sign_at((left + right) / 2) == left_sign ? left : right) = (left + right) / 2;
      // A bell that underflows to zero has no edge there.
      Coordinates at{};
      at[axis] = left_sign == 0 ? right : left;
      const double size = std::abs(evaluate(part.formula, at));
      const auto near = found.lower_bound(left - 10 * precision);
      if (!(size < 1e-300) && (near == found.end() || *near > right + 10 * precision))
        found.insert((left + right) / 2);
    }
  }
  return {found.begin(), found.end()};
}

std::vector<double> FieldFormula::probes(int axis, double lower, double upper) const
{
  const double offset = nudge * (upper - lower);
  std::vector<double> points;
  for (const double landmark : landmarks(axis, lower, upper)) {
    if (!points.empty())
      points.push_back((points.back() + landmark) / 2);
    for (const double point : {landmark - offset, landmark + offset})
      if (point > lower && point < upper)
        points.push_back(point);
  }
  std::sort(points.begin(), points.end());
  return points;
}

std::optional<std::string> FieldFormula::call_with_degrees() const
{
  for (int axis = 0; axis < (is_on_sphere() ? 2 : 0); ++axis)
    for (const Part &part : parts_by_axis[axis]) {
      const double slope = std::abs(evaluate(part.formula, {11, 11}) - evaluate(part.formula, {10, 10}));
      const bool is_whole_multiple = slope > 0.5 && std::abs(slope - std::round(slope)) < 1e-9;
      if (is_whole_multiple && (part.function == "sin" || part.function == "cos" || part.function == "tan"))
        return part.function + '(' + part.formula.expression() + ')';
    }
  return std::nullopt;
}

std::vector<double> evenly_spaced(const FieldFormula::Axis &axis, int count)
{
  std::vector<double> values(count);
  for (int i = 0; i < count; ++i)
    values[i] = axis.lower + (i + 0.5) / count * (axis.upper - axis.lower);
  return values;
}

std::vector<double> thinned(const std::vector<double> &values, std::size_t most)
{
  std::vector<double> kept(std::min(most, values.size()));
  for (std::size_t i = 0; i < kept.size(); ++i)
    kept[i] = values[i * values.size() / kept.size()];
  return kept;
}
} // namespace bora::internal
