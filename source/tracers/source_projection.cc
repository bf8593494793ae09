#include "tracers/source_projection.h"

#include <bora/base/errors.h>

#include "discretization/projection.h"
#include "numerics/tensor_product.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
constexpr Bounds no_values{1e200, -1e200};

void include(Bounds &bounds, const Bounds &more)
{
  bounds = {std::min(bounds.lowest, more.lowest), std::max(bounds.highest, more.highest)};
}

double magnitude(const Bounds &bounds)
{
  return std::max({-bounds.lowest, bounds.highest, 0.});
}

/// A square within a cell's reference square.
struct Square
{
  Reference<double> centre{0, 0};
  double half = 1;
  Bounds range = no_values;
  double mean_size = 0; ///< Of the function.

  Reference<double> at(double x, double y) const { return {centre.x + half * x, centre.y + half * y}; }
  double doubt() const { return (range.highest - range.lowest) * half * half; }
  bool operator<(const Square &other) const { return doubt() < other.doubt(); }
};

/// A function within one cell.
class CellFunction
{
public:
  CellFunction(const Domain &domain, const Chart &chart, const PointFunction &function,
               const FeatureLines &lines)
      : domain(domain), chart(chart), function(function), lines(lines)
  {
  }

  /// The function's range on those of the feature lines that meet a @p square.
  Bounds on_lines(const Square &square) const
  {
    Bounds range = no_values;
    if (lines[0].empty() && lines[1].empty())
      return range;
    const std::array<double, 2> middle = domain.coordinates(chart.point(square.centre));
    const auto offset = [&](int axis, double value) {
      return axis == 0 && domain.is_curved() ? std::remainder(value - middle[0], 360) : value - middle[axis];
    };
    std::array<Bounds, 2> reach{no_values, no_values};
    for (const double x : ends_and_middle)
      for (const double y : ends_and_middle) {
        const std::array<double, 2> place = domain.coordinates(chart.point(square.at(x, y)));
        for (int axis = 0; axis < 2; ++axis)
          include(reach[axis], {offset(axis, place[axis]), offset(axis, place[axis])});
      }
    std::vector<std::vector<double>> crossing(2);
    for (int axis = 0; axis < 2; ++axis) {
      std::copy_if(
          lines[axis].begin(), lines[axis].end(), std::back_inserter(crossing[axis]), [&](double line) {
            return offset(axis, line) >= reach[axis].lowest && offset(axis, line) <= reach[axis].highest;
          });
      crossing[axis] = thinned(crossing[axis], 40);
      crossing[axis].push_back(middle[axis]);
    }
    for_each_combination(crossing,
                         [&](const auto &place) { probe(domain.point_at(place[0], place[1]), range); });
    return range;
  }

  /// The first n × n modes, from ever smaller squares where the function varies most.
  std::vector<double> modes(int n, Bounds &range) const
  {
    std::vector<double> sums(n * n);
    for (const Square &square : partition())
      if (magnitude(square.range) > 0)
        add_modes(square, n, sums, range);
    return sums;
  }

private:
  /// Just inside, for a function may jump right at a cell's edge.
  static constexpr std::array<double, 3> ends_and_middle{-0.999999, 0, 0.999999};

  /// Right at a peak, round-off takes formulas such as acos(...) out of their domain.
  double probe(const Vector3 &point, Bounds &range) const
  {
    try {
      const double value = function(point);
      include(range, {value, value});
      return value;
    } catch (const InputError &) {
      return 0;
    }
  }

  Square surveyed(Square square) const
  {
    square.range = on_lines(square);
    for (const double x : ends_and_middle)
      for (const double y : ends_and_middle)
        square.mean_size += std::abs(probe(chart.point(square.at(x, y)), square.range)) / 9;
    return square;
  }

  std::vector<Square> partition() const
  {
    constexpr std::size_t most_squares = 3000;
    constexpr double tolerance = 5e-4; // Of one square's doubt, against the cell's integral.
    std::vector<Square> heap{surveyed({})};
    double integral = heap[0].mean_size;
    // The first splits are blind, as nine points cannot see all that the cell's own rule did.
    const auto is_coarse = [](const Square &square) { return square.half > 0.3; };
    const auto order = [&](const Square &a, const Square &b) {
      return is_coarse(a) == is_coarse(b) ? a < b : is_coarse(b);
    };
    while (heap.size() < most_squares && heap[0].half > 1e-8 &&
           (is_coarse(heap[0]) || heap[0].doubt() > tolerance * integral)) {
      std::pop_heap(heap.begin(), heap.end(), order);
      const Square parent = heap.back();
      heap.pop_back();
      integral -= parent.mean_size * parent.half * parent.half;
      for (const double x : {-0.5, 0.5})
        for (const double y : {-0.5, 0.5}) {
          const Square &child = heap.emplace_back(surveyed({parent.at(x, y), parent.half / 2}));
          integral += child.mean_size * child.half * child.half;
          std::push_heap(heap.begin(), heap.end(), order);
        }
    }
    return heap;
  }

  void add_modes(const Square &square, int n, std::vector<double> &sums, Bounds &range) const
  {
    const Rule &rule = gauss(square.half > 0.1 ? n / 2 + 1 : 4);
    const int count = static_cast<int>(rule.nodes.size());
    std::vector<double> xs;
    std::vector<double> ys;
    for (const double node : rule.nodes) {
      xs.push_back(square.at(node, node).x);
      ys.push_back(square.at(node, node).y);
    }
    const Matrix along_x = mode_values(xs, n);
    const Matrix along_y = mode_values(ys, n);
    for (int j = 0; j < count; ++j)
      for (int i = 0; i < count; ++i) {
        const double value = function(chart.point({xs[i], ys[j]}));
        include(range, {value, value});
        const double share = value * rule.weights[i] * rule.weights[j] * square.half * square.half / 4;
        for (int l = 0; l < n && value != 0; ++l)
          for (int k = 0; k < n; ++k)
            sums[l * n + k] += share * along_x(i, k) * along_y(j, l);
      }
  }

  const Domain &domain;
  const Chart &chart;
  const PointFunction &function;
  const FeatureLines &lines;
};

/// What the usual quadrature saw of a cell.
struct FirstLook
{
  Bounds range = no_values;
  Bounds on_lines;
  double tail = 0; ///< The largest of the two highest modes in either direction.

  bool is_resolved(double peak) const
  {
    const double margin = (range.highest - range.lowest) / 4 + 1e-6 * peak + 1e-2 * magnitude(range);
    return on_lines.highest <= range.highest + margin && on_lines.lowest >= range.lowest - margin &&
           tail <= std::min(1e-3 * peak, 1e-2 * magnitude(range) + 1e-6 * peak);
  }
};
} // namespace

FeatureLines feature_lines(const FieldFormula &formula)
{
  const auto along = [&](int axis) {
    return formula.probes(axis, formula.axes()[axis].lower, formula.axes()[axis].upper);
  };
  return {along(0), along(1)};
}

std::vector<FieldFormula::Axis> source_axes(const Domain &domain, std::optional<double> lid)
{
  constexpr double valley_depth = 0.2; // Of the lid's height.
  std::vector<FieldFormula::Axis> axes;
  for (int d = 0; d < 2; ++d)
    axes.push_back({domain.axis(d).name, domain.axis(d).lower, domain.axis(d).upper});
  if (lid)
    axes.push_back({"z", 0, *lid});
  if (axes.back().name == "z")
    axes.back().lower = -valley_depth * axes.back().upper;
  axes.push_back({"t", 0, 0});
  return axes;
}

SourceProjection project_source(const Space &space, const PointFunction &function, const FeatureLines &lines)
{
  const Communicator &ranks = space.communicator();
  const int n = CellArea::rule_size(space.max_degree());
  SourceProjection result{{Field(space, Kind::pressure), no_values}, {}};
  const auto store = [&](int cell, const double *modes) {
    CellArea(space.chart(cell), space.max_degree())
        .resize(modes, n, result.whole.field.cell(cell), space.size(Kind::pressure, cell));
  };

  std::vector<FirstLook> looks(space.n_cells());
  double peak = 0;
  ranks.fail_together([&] {
    const std::vector<double> &nodes = gauss(n).nodes;
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      FirstLook &look = looks[cell];
      CellValues values;
      for (int node = 0; node < n * n; ++node) {
        values[node] = function(space.chart(cell).point({nodes[node % n], nodes[node / n]}));
        include(look.range, {values[node], values[node]});
      }
      cell_to_modes(n, n).apply(values.data(), values);
      store(cell, values.data());
      for (int mode = 0; mode < n * n; ++mode)
        if (std::max(mode % n, mode / n) >= n - 2)
          look.tail = std::max(look.tail, std::abs(values[mode]));
      look.on_lines = CellFunction(space.domain(), space.chart(cell), function, lines).on_lines({});
      peak = std::max({peak, magnitude(look.range), magnitude(look.on_lines)});
    }
  });
  peak = ranks.max(peak);

  Bounds &bounds = result.whole.bounds;
  ranks.fail_together([&] {
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      Bounds &range = looks[cell].range;
      if (!looks[cell].is_resolved(peak)) {
        store(cell, CellFunction(space.domain(), space.chart(cell), function, lines).modes(n, range).data());
        result.narrow_cells.emplace_back(cell, range);
      }
      include(bounds, range);
    }
  });
  const std::vector<double> extremes = ranks.max({-bounds.lowest, bounds.highest});
  bounds = {-extremes[0], extremes[1]};
  return result;
}
} // namespace bora::internal
