#include "transport/line_transport.h"

#include <bora/base/constants.h>

#include "numerics/legendre.h"

#include <gtest/gtest.h>

#include <functional>
#include <random>

namespace bora::internal
{
namespace
{
using LineFunction = std::function<double(double x, int lane)>;

/// Cells of growing width between 0 and 1.
class StretchedLine
{
public:
  StretchedLine(int n, int n_cells) : n(n), n_cells(n_cells)
  {
    for (int i = 0; i <= n_cells; ++i)
      edges.push_back(std::expm1(1. * i / n_cells) / std::expm1(1.));
  }

  Array<Pack> at_nodes(const LineFunction &function) const { return sample(gauss(n), n * n_cells, function); }

  /// Empty if trajectories cross.
  Array<Pack> carried(const Array<Pack> &values, const LineFunction &shift) const
  {
    const Array<Pack> shifts = sample(lobatto(n + 1), n * n_cells + 1, shift);
    Array<Pack> result(values.size());
    const Pack *source = values.data();
    Pack *target = result.data();
    LineTransport<double> transport(1);
    if (!transport.trace(n, {n_cells, edges.data(), shifts.data(), 0, n_cells, 0, n_cells}))
      return {};
    transport.carry(0, n_cells, {1, &source, &target});
    return result;
  }

private:
  Array<Pack> sample(const Rule &rule, int count, const LineFunction &function) const
  {
    Array<Pack> values(count);
    for (int i = 0; i < count; ++i) {
      const int cell = std::min(i / n, n_cells - 1);
      const double x = edges[cell] + (edges[cell + 1] - edges[cell]) * (rule.nodes[i - cell * n] + 1) / 2;
      for (int lane = 0; lane < lanes; ++lane)
        as_numbers(&values[i])[lane] = function(x, lane);
    }
    return values;
  }

  int n;
  int n_cells;
  std::vector<double> edges;
};

double largest_difference(const Array<Pack> &a, const Array<Pack> &b)
{
  EXPECT_EQ(a.size(), b.size());
  double largest = 0;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i)
    largest = std::max(largest, largest_lane(abs(a[i] - b[i])));
  return largest;
}

/// A wind that vanishes at both ends, and blows the other way in every other lane.
LineFunction bulging_shift(double size)
{
  return [size](double x, int lane) { return (lane % 2 == 0 ? size : -size) * x * (1 - x); };
}

TEST(LineTransport, ConvergesAtTheOrderOfItsPolynomials)
{
  // The strain is small enough for one step of the midpoint rule, whose departure points are thus known.
  const LineFunction shift = bulging_shift(0.4);
  const LineFunction wave = [](double x, int) { return std::sin(2 * pi * x); };
  const LineFunction exact = [&](double x, int lane) {
    return wave(x - shift(x - shift(x, lane) / 2, lane), lane);
  };
  for (const int n : {3, 4, 5}) {
    const auto error = [&](int n_cells) {
      const StretchedLine line(n, n_cells);
      return largest_difference(line.carried(line.at_nodes(wave), shift), line.at_nodes(exact));
    };
    EXPECT_GT(std::log2(error(16) / error(64)) / 2, n - 0.4) << n << " nodes"; // Over up to ten cells.
  }
}

TEST(LineTransport, KeepsAConstantAndDoesNotAmplifyNoise)
{
  std::mt19937 generator(2015);
  const LineFunction noise = [&](double, int) { return std::uniform_real_distribution(-1., 1.)(generator); };
  for (int n = 2; n <= max_pressure_degree + 1; ++n) {
    const StretchedLine line(n, 6);
    const Array<Pack> constant = line.at_nodes([](double, int) { return 3.; });
    EXPECT_LT(largest_difference(line.carried(constant, bulging_shift(1.5)), constant), 1e-13);
    Array<Pack> values = line.at_nodes(noise);
    for (int step = 0; step < 100; ++step)
      values = line.carried(values, bulging_shift(step % 2 == 0 ? 0.07 : -0.07));
    EXPECT_LT(largest_difference(values, Array<Pack>(values.size(), Pack(0.))), 1.5) << n << " nodes";
  }
}

TEST(LineTransport, NoLaneFeelsAnother)
{
  const StretchedLine line(4, 9);
  const Array<Pack> values = line.at_nodes([](double x, int) { return std::cos(9 * x); });
  const Array<Pack> alike = line.carried(values, [](double x, int) { return bulging_shift(0.1)(x, 0); });
  const Array<Pack> unlike =
      line.carried(values, [](double x, int lane) { return bulging_shift(0.1 + lane % 4)(x, lane); });
  ASSERT_EQ(unlike.size(), alike.size());
  for (std::size_t i = 0; i < alike.size(); ++i)
    EXPECT_EQ(as_numbers(&alike[i])[0], as_numbers(&unlike[i])[0]);
}

TEST(LineTransport, ReportsAStrainThatItCannotFollow)
{
  const StretchedLine line(4, 5);
  const Array<Pack> values = line.at_nodes([](double x, int) { return x; });
  EXPECT_TRUE(line.carried(values, bulging_shift(50)).empty());
  EXPECT_TRUE(line.carried(values, bulging_shift(std::nan(""))).empty());
}
} // namespace
} // namespace bora::internal
