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

template <typename Number>
Number within_cell(const Number &x)
{
  return min(max(x, Number(-1.)), Number(1.));
}

template <typename Real>
std::vector<Real> rounded(const std::vector<double> &values)
{
  return {values.begin(), values.end()};
}

template <typename Real>
std::vector<Real> rounded(const Matrix &matrix)
{
  return {matrix.data(), matrix.data() + matrix.rows() * matrix.columns()};
}
} // namespace

template <typename Real>
struct LineTransport<Real>::Tables
{
  Tables() = default;
  explicit Tables(int n);

  int size = 0;
  std::vector<Real> nodes;
  std::vector<Real> points; ///< Lobatto's.
  std::vector<Real> lobatto_to_powers;
  std::vector<Real> lagrange_scales;  ///< The constant factors of the Gauss nodes' Lagrange polynomials.
  std::vector<Real> ends;             ///< From the nodes to both ends.
  std::vector<Real> to_inner_lobatto; ///< From the nodes and the two ends' values.
};

template <typename Real>
LineTransport<Real>::Tables::Tables(int n)
    : size(n), nodes(rounded<Real>(gauss(n).nodes)), points(rounded<Real>(lobatto(n + 1).nodes)),
      lobatto_to_powers(rounded<Real>(points_to_powers(lobatto(n + 1).nodes))),
      ends(rounded<Real>(interpolation(n, {-1, 1})))
{
  std::vector<double> scales(n, 1.);
  for (int j = 0; j < n; ++j)
    for (int k = 0; k < n; ++k)
      scales[j] /= k == j ? 1 : static_cast<double>(nodes[j]) - nodes[k];
  lagrange_scales = rounded<Real>(scales);

  // Modes n - 1 and n make up for what the lower ones lack at the ends.
  const Matrix modes = mode_values(lobatto(n + 1).nodes, n + 1);
  const Matrix lower = mode_values(lobatto(n + 1).nodes, n - 1) * gauss_to_modes(n, n - 1);
  const auto from_end = [&](int j, int end) {
    return (modes(j, n - 1) / modes(end, n - 1) + modes(j, n) / modes(end, n)) / 2;
  };
  to_inner_lobatto = rounded<Real>(Matrix(n - 1, n + 2, [&](int i, int k) {
    return k < n ? lower(i + 1, k) - from_end(i + 1, 0) * lower(0, k) - from_end(i + 1, n) * lower(n, k)
                 : from_end(i + 1, k == n ? 0 : n);
  }));
}

template <typename Real>
auto LineTransport<Real>::tables_for(int n) -> const Tables &
{
  static const auto all = table_by_size(2, max_nodes, [](int size) { return Tables(size); });
  return all[n];
}

/// Each pass runs over all cells, so that the processor can overlap their long chains of dependent steps.
template <typename Real>
template <int n>
class LineTransport<Real>::Tracing
{
public:
  explicit Tracing(LineTransport &owner) : owner(owner), line(owner.line), tables(*owner.tables)
  {
    grow(owner.arrivals, line.n_cells);
    grow(owner.winds, line.n_cells * (n + 1));
    grow(owner.n_steps, line.n_cells);
    grow(owner.displacements, line.n_cells * n + 1);
    grow(owner.maps, line.n_cells * (n + 2));
    arrivals = owner.arrivals.data();
    winds = owner.winds.data();
    n_steps = owner.n_steps.data();
    displacements = owner.displacements.data();
  }

  bool run()
  {
    xsimd::batch_bool<Real> in_order(true);
    for (int cell = line.first_source; cell < line.end_source; ++cell)
      in_order = in_order && prepare_wind(cell);
    if (!all(in_order))
      return false;

    displacements[line.end * n] = 0;
    for (int cell = line.first; cell <= line.end && cell < line.n_cells; ++cell)
      trace_edge(cell);
    for (int cell = line.first; cell < line.end; ++cell)
      trace<1, n - 1>(cell, n_steps[cell], {cell, cell});

    int n_cuts = 0;
    for (int cell = line.first; cell < line.end; ++cell) {
      in_order = in_order && departure(cell, n) > departure(cell, 0);
      make_map(cell);
      arrivals[cell].first_cut = n_cuts;
      n_cuts += arrivals[cell].sources.last - arrivals[cell].sources.first + 2;
    }
    if (!all(in_order))
      return false;
    grow(owner.cuts, n_cuts);
    for (int cell = line.first; cell < line.end; ++cell)
      cut(cell);
    return true;
  }

private:
  /// As the owner's, from this class's copies. Calling that one slows the transport by a fifth.
  Pack edge(int index, int cell) const
  {
    return static_cast<Real>(line.edges[index] - arrivals[cell].centre);
  }

  Pack departure(int cell, int j) const
  {
    return arrivals[cell].half * tables.points[j] + displacements[cell * n + j];
  }

  /// Widens the @p range until it holds the positions from @p lowest to @p highest, in all lanes.
  [[gnu::always_inline]] Range widened(Range range, int cell, const Pack &lowest, const Pack &highest) const
  {
    while (range.first > line.first_source && any(lowest < edge(range.first, cell)))
      --range.first;
    while (range.last + 1 < line.end_source && any(highest > edge(range.last + 1, cell)))
      ++range.last;
    return range;
  }

  xsimd::batch_bool<Real> prepare_wind(int cell)
  {
    Arrival &arrival = arrivals[cell];
    arrival.centre = (line.edges[cell] + line.edges[cell + 1]) / 2;
    arrival.half = static_cast<Real>(line.edges[cell + 1] - arrival.centre);
    arrival.inverse_half = 1 / arrival.half;

    std::array<Pack, n + 1> powers;
    multiply_line<n + 1, n + 1>(
        tables.lobatto_to_powers.data(), [&](int j) { return line.shift[cell * n + j]; },
        [&](int k, const Pack &sum) { winds[cell * (n + 1) + k] = powers[k] = sum; });
    // The slopes at the two ends are the sum and the difference of these.
    std::array<Pack, 2> slopes{0., 0.};
#pragma GCC unroll 16
    for (int k = 1; k <= n; ++k)
      slopes[k % 2] += static_cast<Real>(k) * powers[k];
    const Pack strain = max(abs(powers[1]), abs(slopes[0]) + abs(slopes[1])) * arrival.inverse_half;
    n_steps[cell] = 1. + floor(strain * (1 / strain_per_step));
    return strain < Pack(largest_strain);
  }

  /// The wind at @p positions, which are likely to lie in the cells @p near.
  template <std::size_t count>
  [[gnu::always_inline]] std::array<Pack, count> shift_at(int cell, const std::array<Pack, count> &positions,
                                                          Range near) const
  {
    Pack lowest = positions[0];
    Pack highest = positions[0];
#pragma GCC unroll 16
    for (std::size_t j = 1; j < count; ++j) {
      lowest = min(lowest, positions[j]);
      highest = max(highest, positions[j]);
    }
    const auto [first, last] = widened(near, cell, lowest, highest);
    std::array<Pack, count> shifts;
    shifts.fill(0.);
    for (int source = first; source <= last; ++source) {
      const Pack left = edge(source, cell);
      const Pack threshold = source == first ? Pack(-HUGE_VAL) : left;
#pragma GCC unroll 16
      for (std::size_t j = 0; j < count; ++j) {
        const Pack x = within_cell((positions[j] - left) * arrivals[source].inverse_half - 1.);
        shifts[j] = select(positions[j] >= threshold, horner(&winds[source * (n + 1)], n + 1, x), shifts[j]);
      }
    }
    return shifts;
  }

  /// Traces @p count Lobatto points from number @p first on, by the midpoint rule.
  template <int first, std::size_t count>
  [[gnu::always_inline]] void trace(int cell, const Pack &steps, Range near)
  {
    std::array<Pack, count> moved;
    std::array<Pack, count> shifts;
#pragma GCC unroll 16
    for (std::size_t j = 0; j < count; ++j) {
      moved[j] = 0;
      shifts[j] = line.shift[cell * n + first + j];
    }
    const auto positions = [&](const Pack &ahead) {
      std::array<Pack, count> result;
#pragma GCC unroll 16
      for (std::size_t j = 0; j < count; ++j)
        result[j] = arrivals[cell].half * tables.points[first + j] + moved[j] - ahead * shifts[j];
      return result;
    };
    Pack fraction = 1. / steps;
    for (int step = 1;; ++step) {
      shifts = shift_at(cell, positions(0.5 * fraction), near);
#pragma GCC unroll 16
      for (std::size_t j = 0; j < count; ++j)
        moved[j] -= fraction * shifts[j];
      if (!any(steps > Pack(static_cast<Real>(step))))
        break;
      fraction = select(steps > Pack(static_cast<Real>(step)), fraction, Pack(0.));
      shifts = shift_at(cell, positions(Pack(0.)), near);
    }
#pragma GCC unroll 16
    for (std::size_t j = 0; j < count; ++j)
      displacements[cell * n + first + j] = moved[j];
  }

  void trace_edge(int cell)
  {
    const int before = std::max(cell - 1, line.first_source);
    trace<0, 1>(cell, max(n_steps[cell], n_steps[before]), {before, cell});
    // A true trajectory never turns back. See sources_of().
    Pack &moved = displacements[cell * n];
    moved = select(moved * line.shift[cell * n] < Pack(0.), moved, Pack(0.));
  }

  void make_map(int cell)
  {
    Pack *map = &owner.maps[cell * (n + 2)];
    multiply_line<n + 1, n + 1>(
        tables.lobatto_to_powers.data(), [&](int j) { return displacements[cell * n + j]; },
        [&](int k, const Pack &sum) { map[k] = k == 1 ? sum + arrivals[cell].half : sum; });
    const Pack lowest = departure(cell, 0);
    const Pack highest = departure(cell, n);
    map[n + 1] = least_slope / 2 * (highest - lowest);

    Range sources = widened({cell, cell}, cell, lowest, highest);
    while (sources.first < sources.last && all(lowest > edge(sources.first + 1, cell)))
      ++sources.first;
    while (sources.first < sources.last && all(highest < edge(sources.last, cell)))
      --sources.last;
    arrivals[cell].sources = sources;
  }

  /// A lane that does not reach a source cell gets an empty piece, which adds exactly zero.
  void cut(int cell)
  {
    const Pack *map = &owner.maps[cell * (n + 2)];
    const Pack lowest = departure(cell, 0);
    const Pack highest = departure(cell, n);
    const auto [first, last] = arrivals[cell].sources;
    Pack *cuts = &owner.cuts[arrivals[cell].first_cut];
    Pack begin(-1.);
    *cuts++ = begin;
    for (int source = first; source < last; ++source) {
      const Pack border = edge(source + 1, cell);
      Pack end = within_cell(2. * (border - lowest) / (highest - lowest) - 1.);
#pragma GCC unroll 2
      for (int newton_step = 0; newton_step < 2; ++newton_step)
        end = within_cell(end - (horner(map, n + 1, end) - border) /
                                    max(horner_slope(map, n + 1, end), 5. * map[n + 1]));
      *cuts++ = begin = select(border >= highest, Pack(1.), select(border <= lowest, begin, max(begin, end)));
    }
    *cuts = 1;
  }

  LineTransport &owner;
  const Line<Real> line;
  const Tables &tables;
  Arrival *arrivals;
  Pack *winds;
  Pack *n_steps;
  Pack *displacements;
};

template <typename Real>
template <int n>
class LineTransport<Real>::Projection
{
public:
  explicit Projection(LineTransport &owner)
      : owner(owner), tables(*owner.tables), n_points(static_cast<int>(owner.rule_nodes.size()))
  {
    std::copy_n(tables.nodes.begin(), n, nodes.begin());
  }

  /// The results go to the nodes from number @p start on.
  void run(int cell, const LineFields<Real> &fields, int start)
  {
    const Range sources = owner.sources_of(cell);
    const int n_pieces = sources.last - sources.first + 1;
    grow(owner.matrices, n_pieces * n * n);
    Nodes scales;
    scales.fill(0.);
    for (int piece = 0; piece < n_pieces; ++piece)
      integrate_piece(cell, piece, scales);
    for (Pack &scale : scales)
      scale = 1. / scale;

    int f = 0;
    for (; f + 1 < fields.count; f += 2)
      apply<2>(sources, scales, fields, f, start);
    if (f < fields.count)
      apply<1>(sources, scales, fields, f, start);
  }

private:
  using Nodes = std::array<Pack, n>;
  using AtPoints = std::array<Nodes, max_rule_size>;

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
  void evaluate_lagrange(const Pack *x, Nodes *values) const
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

  /// Sets the matrix from the nodes of a @p piece's source cell to its integrals, and adds to the @p
  /// row_sums.
  void integrate_piece(int cell, int piece, Nodes &row_sums) const
  {
    const Arrival &arrival = owner.arrivals[cell];
    const int source = arrival.sources.first + piece;
    const Pack *map = &owner.maps[cell * (n + 2)];
    const Pack *ends = &owner.cuts[arrival.first_cut + piece];
    const Pack middle = 0.5 * (ends[0] + ends[1]);
    const Pack radius = 0.5 * (ends[1] - ends[0]);
    const Pack left = owner.edge(source, cell);
    const Pack inverse_half = owner.arrivals[source].inverse_half;
    const Real *rule_nodes = owner.rule_nodes.data();
    const Real *rule_weights = owner.rule_weights.data();

    // Short loops keep the processor busy while it waits for the roots.
    std::array<Pack, max_rule_size> points, departures, weights;
    for (int q = 0; q < n_points; ++q) {
      const Pack x = points[q] = middle + rule_nodes[q] * radius;
      weights[q] = sqrt(max(horner_slope(map, n + 1, x), map[n + 1]));
      departures[q] = within_cell((horner(map, n + 1, x) - left) * inverse_half - 1.);
    }
    AtPoints tests, bases;
    for (int q = 0; q < n_points; ++q)
      bases[q] = lagrange(departures[q], 1.);
    if constexpr (std::is_same_v<Real, double>)
      if (owner.evaluator != nullptr)
        evaluate_lagrange(departures.data(), bases.data());
    for (int q = 0; q < n_points; ++q)
      tests[q] = lagrange(points[q], rule_weights[q] * radius * weights[q]);

    // Two rows at a time give enough independent sums to hide the latency.
    Pack *matrix = &owner.matrices[piece * n * n];
    for (int i = 0; i + 1 < n; i += 2)
      integrate_rows<2>(i, tests, bases, matrix, row_sums);
    if constexpr (n % 2 == 1)
      integrate_rows<1>(n - 1, tests, bases, matrix, row_sums);
  }

  template <int count>
  [[gnu::always_inline]] void integrate_rows(int first, const AtPoints &tests, const AtPoints &bases,
                                             Pack *matrix, Nodes &row_sums) const
  {
    std::array<Pack, count * n> rows;
#pragma GCC unroll 32
    for (int k = 0; k < count * n; ++k)
      rows[k] = tests[0][first + k % count] * bases[0][k / count];
    for (int q = 1; q < n_points; ++q)
#pragma GCC unroll 32
      for (int k = 0; k < count * n; ++k)
        rows[k] += tests[q][first + k % count] * bases[q][k / count];
    const Real *factors = tables.lagrange_scales.data();
#pragma GCC unroll 2
    for (int i = 0; i < count; ++i) {
      Pack sum = row_sums[first + i];
#pragma GCC unroll 16
      for (int j = 0; j < n; ++j)
        sum += matrix[j * n + first + i] = factors[j] * rows[j * count + i];
      row_sums[first + i] = sum;
    }
  }

  /// Fields that go together share the loads of the matrices.
  template <int count>
  [[gnu::always_inline]] void apply(Range range, const Nodes &scales, const LineFields<Real> &fields,
                                    int first, int start) const
  {
    std::array<Pack, count * n> sums;
#pragma GCC unroll 32
    for (Pack &sum : sums)
      sum = 0;
    const std::ptrdiff_t stride = fields.stride;
    const Pack *column = owner.matrices.data();
    for (int cell = range.first; cell <= range.last; ++cell) {
      std::ptrdiff_t node = fields.cell_starts != nullptr ? fields.cell_starts[cell] : cell * n * stride;
#pragma GCC unroll 6
      for (int j = 0; j < n; ++j, node += stride, column += n) {
#pragma GCC unroll 32
        for (int k = 0; k < count * n; ++k)
          sums[k] += column[k / count] * fields.sources[first + k % count][node];
      }
    }
#pragma GCC unroll 2
    for (int f = 0; f < count; ++f) {
      Pack *result = fields.results[first + f] + start * stride;
#pragma GCC unroll 16
      for (int i = 0; i < n; ++i)
        result[i * stride] = scales[i] * sums[i * count + f];
    }
  }

  LineTransport &owner;
  const Tables &tables;
  int n_points;
  std::array<Real, n> nodes;
};

template <typename Real>
LineTransport<Real>::LineTransport(int extra_points, PointEvaluator *evaluator)
    : extra_points(extra_points), evaluator(evaluator)
{
}

template <typename Real>
bool LineTransport<Real>::trace(int n, const Line<Real> &traced)
{
  line = traced;
  if (tables == nullptr || tables->size != n) {
    tables = &tables_for(n);
    rule_nodes = rounded<Real>(gauss(n + extra_points).nodes);
    rule_weights = rounded<Real>(gauss(n + extra_points).weights);
  }
  bool in_order = false;
  with_size<2, max_nodes>(n, [&](auto size) { in_order = Tracing<decltype(size)::value>(*this).run(); });
  return in_order;
}

template <typename Real>
void LineTransport<Real>::carry(int first, int end, const LineFields<Real> &fields)
{
  with_size<2, max_nodes>(tables->size, [&](auto size) {
    Projection<decltype(size)::value> projection(*this);
    for (int cell = first; cell < end; ++cell)
      projection.run(cell, fields, (cell - first) * size);
  });
}

template <typename Real>
void LineTransport<Real>::make_continuous(int n, int n_cells, const Pack *nodal, Pack *shift)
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

template class LineTransport<double>;
template class LineTransport<float>;
} // namespace bora::internal
