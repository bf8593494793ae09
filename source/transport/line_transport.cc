#include "transport/line_transport.h"

#include "numerics/legendre.h"
#include "numerics/point_evaluator.h"
#include "numerics/powers.h"
#include "numerics/tensor_product.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
constexpr int max_nodes = max_pressure_degree + 1;

/// A step of the midpoint rule stretches the air by at most this share, so that it keeps points in order.
constexpr double strain_per_step = 0.5;

/// Beyond this strain, e^20, trajectories count as crossed.
constexpr double largest_strain = 20;

/// Where the polynomial X turns back, which the true one never does, its slope counts as this share of its
/// mean.
constexpr double least_slope = 0.02;

struct Tables
{
  Matrix lobatto_to_powers;
  std::vector<double> lagrange_scales; ///< The constant factors of the Gauss nodes' Lagrange polynomials.
  Matrix ends;                         ///< From the nodes to both ends.
  Matrix to_inner_lobatto;             ///< From the nodes and the two ends' values.
};

Tables make_tables(int n)
{
  const std::vector<double> &nodes = gauss(n).nodes;
  const std::vector<double> &points = lobatto(n + 1).nodes;
  std::vector<double> scales(n, 1.);
  for (int j = 0; j < n; ++j)
    for (int k = 0; k < n; ++k)
      scales[j] /= k == j ? 1 : nodes[j] - nodes[k];

  // Modes n - 1 and n make up for what the lower ones lack at the ends.
  const Matrix modes = mode_values(points, n + 1);
  const Matrix lower = mode_values(points, n - 1) * gauss_to_modes(n, n - 1);
  const auto from_end = [&](int j, int end) {
    return (modes(j, n - 1) / modes(end, n - 1) + modes(j, n) / modes(end, n)) / 2;
  };
  const Matrix inner(n - 1, n + 2, [&](int i, int k) {
    return k < n ? lower(i + 1, k) - from_end(i + 1, 0) * lower(0, k) - from_end(i + 1, n) * lower(n, k)
                 : from_end(i + 1, k == n ? 0 : n);
  });
  return {points_to_powers(points), scales, interpolation(n, {-1, 1}), inner};
}

const Tables &tables_for(int n)
{
  static const auto tables = table_by_size(2, max_nodes, make_tables);
  return tables[n];
}

void grow(Array<Pack> &array, std::size_t size)
{
  if (array.size() < size)
    array.resize(size);
}

Pack within_cell(const Pack &x)
{
  return min(max(x, Pack(-1.)), Pack(1.));
}
} // namespace

template <int n>
class LineTransport::Kernel
{
public:
  Kernel(LineTransport &owner, const Line &line)
      : owner(owner), line(line), rule(gauss(n + owner.extra_points))
  {
    grow(owner.winds, line.n_cells * (n + 1));
    grow(owner.n_steps, line.n_cells);
    grow(owner.displacements, line.n_cells * n + 1);
    grow(owner.matrices, line.n_cells * n * n);
    std::copy_n(gauss(n).nodes.begin(), n, nodes.begin());
  }

  bool run()
  {
    for (int cell = line.first_source; cell < line.end_source; ++cell)
      if (!prepare_wind(cell))
        return false;
    for (int cell = line.first; cell < line.end; ++cell)
      trace<n>(cell);
    if (line.end < line.n_cells)
      trace<1>(line.end);
    else
      owner.displacements[line.end * n] = 0;
    for (int cell = line.first; cell < line.end; ++cell)
      if (!project(cell))
        return false;
    return true;
  }

private:
  using Nodes = std::array<Pack, n>;
  using Powers = std::array<Pack, n + 1>;

  double half(int cell) const { return (line.edges[cell + 1] - line.edges[cell]) / 2; }

  /// A position counts from the centre of the arrival @p cell, so its rounding is the same on any line.
  double edge(int index, int cell) const { return line.edges[index] - (line.edges[cell] + half(cell)); }

  Pack in_source(const Pack &position, int source, int cell) const
  {
    return within_cell((position - edge(source, cell)) * (1 / half(source)) - 1.);
  }

  /// The first and last cells that hold positions between @p lowest and @p highest, in any lane.
  std::pair<int, int> sources_of(int cell, const Pack &lowest, const Pack &highest) const
  {
    int first = cell;
    int last = cell;
    while (first > line.first_source && any(lowest < Pack(edge(first, cell))))
      --first;
    while (first + 1 < line.end_source && all(lowest > Pack(edge(first + 1, cell))))
      ++first;
    while (last + 1 < line.end_source && any(highest > Pack(edge(last + 1, cell))))
      ++last;
    while (last > first && all(highest < Pack(edge(last, cell))))
      --last;
    return {first, last};
  }

  bool prepare_wind(int cell)
  {
    Pack *powers = &owner.winds[cell * (n + 1)];
    multiply_line<n + 1, n + 1>(
        tables.lobatto_to_powers.data(), [&](int j) { return line.shift[cell * n + j]; },
        [&](int k, const Pack &sum) { powers[k] = sum; });
    const auto steepness = [&](double x) { return abs(horner_slope(powers, n + 1, Pack(x))); };
    const Pack strain = max(max(steepness(-1), steepness(1)), abs(powers[1])) * (1 / half(cell));
    owner.n_steps[cell] = 1. + floor(strain * (1 / strain_per_step));
    return all(strain < Pack(largest_strain));
  }

  template <std::size_t count>
  std::array<Pack, count> shift_at(int cell, const std::array<Pack, count> &positions) const
  {
    Pack lowest = positions[0];
    Pack highest = positions[0];
    for (const Pack &position : positions) {
      lowest = min(lowest, position);
      highest = max(highest, position);
    }
    const auto [first, last] = sources_of(cell, lowest, highest);
    std::array<Pack, count> shifts;
    for (int source = first; source <= last; ++source)
#pragma GCC unroll 16
      for (std::size_t j = 0; j < count; ++j) {
        const Pack here =
            horner(&owner.winds[source * (n + 1)], n + 1, in_source(positions[j], source, cell));
        shifts[j] =
            source == first ? here : select(positions[j] >= Pack(edge(source, cell)), here, shifts[j]);
      }
    return shifts;
  }

  /// Traces the first @p count Lobatto points by the midpoint rule. The last is the next cell's first.
  template <std::size_t count>
  void trace(int cell)
  {
    const Pack own_steps = owner.n_steps[cell];
    const Pack edge_steps = max(own_steps, owner.n_steps[std::max(cell - 1, line.first_source)]);
    std::array<Pack, count> moved;
    std::array<Pack, count> shifts;
    for (std::size_t j = 0; j < count; ++j) {
      moved[j] = 0;
      shifts[j] = line.shift[cell * n + j];
    }
    for (double step = 0; any(edge_steps > Pack(step)); ++step) {
      const auto fraction = [&](const Pack &steps) {
        return select(steps > Pack(step), 1. / steps, Pack(0.));
      };
      const std::array<Pack, 2> fractions{fraction(edge_steps), fraction(own_steps)};
      std::array<Pack, count> positions;
      for (std::size_t j = 0; j < count; ++j)
        positions[j] = half(cell) * points[j] + moved[j];
      if (step > 0)
        shifts = shift_at(cell, positions);
      for (std::size_t j = 0; j < count; ++j)
        positions[j] -= 0.5 * fractions[j > 0 ? 1 : 0] * shifts[j];
      shifts = shift_at(cell, positions);
      for (std::size_t j = 0; j < count; ++j)
        moved[j] -= fractions[j > 0 ? 1 : 0] * shifts[j];
    }
    std::copy(moved.begin(), moved.end(), &owner.displacements[cell * n]);
  }

  /// The Lagrange polynomials of the nodes without their constant factors, times @p factor.
  Nodes lagrange(const Pack &x, Pack factor) const
  {
    Nodes values;
#pragma GCC unroll 16
    for (int j = 0; j < n; ++j) {
      values[j] = factor;
      factor *= x - nodes[j];
    }
    factor = x - nodes[n - 1];
#pragma GCC unroll 16
    for (int j = n - 2; j >= 0; --j) {
      values[j] *= factor;
      factor *= x - nodes[j];
    }
    return values;
  }

  /// The same at some points, from the evaluator: they are polynomials of a square that are constant along y.
  void evaluate_lagrange(const Pack *x, int n_points, Nodes *values) const
  {
    const Matrix to_modes = gauss_to_modes(n, n);
    std::array<Pack, max_rule_size> found;
    found.fill(0.);
    owner.evaluator->set_points(x, found.data(), n_points, n);
    for (int j = 0; j < n; ++j) {
      std::array<double, n * n> modes{};
      for (int k = 0; k < n; ++k)
        modes[k] = to_modes(k, j) / tables.lagrange_scales[j];
      owner.evaluator->evaluate(modes.data(), n, found.data());
      for (int q = 0; q < n_points; ++q)
        values[q][j] = found[q];
    }
  }

  /// Sets the @p matrix from the nodes of @p source to the integrals over the piece from @p begin to @p end.
  void integrate_piece(int cell, int source, const Powers &map, const Pack &flattest, const Pack &begin,
                       const Pack &end, Pack *matrix) const
  {
    const int n_points = static_cast<int>(rule.nodes.size());
    std::array<Pack, max_rule_size> departures;
    std::array<Nodes, max_rule_size> tests;
    std::array<Nodes, max_rule_size> bases;
    const Pack middle = 0.5 * (begin + end);
    const Pack radius = 0.5 * (end - begin);
    for (int q = 0; q < n_points; ++q) {
      const Pack x = middle + rule.nodes[q] * radius;
      const Pack slope = max(horner_slope(map.data(), n + 1, x), flattest);
      departures[q] = in_source(horner(map.data(), n + 1, x), source, cell);
      tests[q] = lagrange(x, rule.weights[q] * radius * sqrt(slope));
      bases[q] = lagrange(departures[q], 1.);
    }
    if (owner.evaluator != nullptr)
      evaluate_lagrange(departures.data(), n_points, bases.data());

    // Two rows at a time give enough independent sums to hide the latency.
    for (int i = 0; i < n; i += 2) {
      const int next = std::min(i + 1, n - 1);
      std::array<Pack, 2 * n> rows;
      rows.fill(0.);
      for (int q = 0; q < n_points; ++q) {
#pragma GCC unroll 16
        for (int j = 0; j < n; ++j) {
          rows[j] += tests[q][i] * bases[q][j];
          rows[n + j] += tests[q][next] * bases[q][j];
        }
      }
#pragma GCC unroll 16
      for (int j = 0; j < n; ++j) {
        matrix[next * n + j] = tables.lagrange_scales[j] * rows[n + j];
        matrix[i * n + j] = tables.lagrange_scales[j] * rows[j];
      }
    }
  }

  bool project(int cell)
  {
    const auto departure = [&](int j) { return half(cell) * points[j] + owner.displacements[cell * n + j]; };
    const Pack lowest = departure(0);
    const Pack highest = departure(n);
    if (!all(highest > lowest))
      return false;
    Powers map;
    multiply_line<n + 1, n + 1>(tables.lobatto_to_powers.data(), departure,
                                [&](int k, const Pack &sum) { map[k] = sum; });
    const Pack flattest = least_slope / 2 * (highest - lowest);

    // A lane that does not reach a source cell gets an empty piece, which adds exactly zero.
    const auto [first, last] = sources_of(cell, lowest, highest);
    Pack begin(-1.);
    for (int source = first; source <= last; ++source) {
      Pack end(1.);
      if (source < last) {
        const Pack cut(edge(source + 1, cell));
        end = within_cell(2. * (cut - lowest) / (highest - lowest) - 1.);
        for (int newton_step = 0; newton_step < 2; ++newton_step)
          end = within_cell(end - (horner(map.data(), n + 1, end) - cut) /
                                      max(horner_slope(map.data(), n + 1, end), 5. * flattest));
        end = select(cut >= highest, Pack(1.), select(cut <= lowest, begin, max(begin, end)));
      }
      integrate_piece(cell, source, map, flattest, begin, end, &owner.matrices[(source - first) * n * n]);
      begin = end;
    }
    apply(cell, first, last);
    return true;
  }

  void apply(int cell, int first, int last) const
  {
    const auto multiply = [&](const auto &value) {
      Nodes sums;
      sums.fill(0.);
      const Pack *matrix = owner.matrices.data();
      for (int source = first; source <= last; ++source, matrix += n * n)
#pragma GCC unroll 16
        for (int j = 0; j < n; ++j) {
          const Pack here = value(source * n + j);
#pragma GCC unroll 16
          for (int i = 0; i < n; ++i)
            sums[i] += matrix[i * n + j] * here;
        }
      return sums;
    };
    Nodes scales = multiply([](int) { return Pack(1.); });
    for (Pack &scale : scales)
      scale = 1. / scale;
    for (int f = 0; f < line.n_fields; ++f) {
      const Nodes sums = multiply([values = line.sources[f]](int node) { return values[node]; });
      Pack *result = line.results[f] + cell * n;
#pragma GCC unroll 16
      for (int i = 0; i < n; ++i)
        result[i] = scales[i] * sums[i];
    }
  }

  LineTransport &owner;
  const Line line;
  const Rule &rule;
  const Tables &tables = tables_for(n);
  const double *const points = lobatto(n + 1).nodes.data();
  std::array<double, n> nodes;
};

LineTransport::LineTransport(int extra_points, PointEvaluator *evaluator)
    : extra_points(extra_points), evaluator(evaluator)
{
}

bool LineTransport::carry(int n, const Line &line)
{
  bool in_order = false;
  with_size<2, max_nodes>(n, [&](auto size) { in_order = Kernel<decltype(size)::value>(*this, line).run(); });
  return in_order;
}

void LineTransport::make_continuous(int n, int n_cells, const Pack *nodal, Pack *shift)
{
  const Tables &tables = tables_for(n);
  with_size<2, max_nodes>(n, [&](auto constant) {
    constexpr int size = decltype(constant)::value;
    for (int cell = 0; cell < n_cells; ++cell)
      multiply_line<2, size>(
          tables.ends.data(), [&](int j) { return nodal[cell * size + j]; },
          [&](int side, const Pack &value) {
            shift[(cell + side) * size] = side == 1   ? value
                                          : cell == 0 ? Pack(0.)
                                                      : 0.5 * (shift[cell * size] + value);
          });
    shift[n_cells * size] = 0;
    for (int cell = 0; cell < n_cells; ++cell)
      multiply_line<size - 1, size + 2>(
          tables.to_inner_lobatto.data(),
          [&](int j) { return j < size ? nodal[cell * size + j] : shift[(cell + j - size) * size]; },
          [&](int i, const Pack &value) { shift[cell * size + 1 + i] = value; });
  });
}
} // namespace bora::internal
