#include "parameters/formula_doubts.h"
#include "parameters/time_rule.h"

#include <gtest/gtest.h>

#include <cmath>

namespace
{
using namespace bora::internal;

FieldFormula on_sphere(const std::string &expression)
{
  return {expression, {{"lon", 0, 360}, {"lat", -90, 90}, {"t", 0, 86400}}, "Formula"};
}

std::string doubt(const FieldFormula &formula, double spacing = 2)
{
  return doubt_about(formula, [&](int, const auto &) { return spacing; });
}

TEST(FormulaDoubts, NameWhatTheRunWouldMiss)
{
  for (const auto &[expression, words] :
       {std::pair{"exp(-((lon + 120) / 9)^2) + exp(-((lon - 80) / 9)^2)", "negative longitude"},
        {"lon > -30 && lon < -10", "negative longitude"},
        {"100 + exp(-(lon / 15)^2 - (lat / 15)^2)", "prime meridian"},
        {"30 * cos(lat)", "cos(lat)"},
        {"lat > 100", "zero everywhere"},
        {"t > 90000", "zero everywhere until Time/End"},
        {"z + (abs(lon - 33.33) < 0.01 && abs(lat - 7) < 0.01)", "narrower along lon near lon = 33.3"},
        {"exp(-(distance(lon, lat, -70.3, 12.1) / 0.05)^2)", "narrower"}})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, words, doubt(on_sphere(expression))) << expression;
  const FieldFormula beside("exp(-((x - 30000) / 900)^2)", {{"x", 0, 2e4}, {"z", 0, 1e4}, {"t", 0, 1}},
                            "Hill");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "near x = 30000", doubt(beside, 100));
}

TEST(FormulaDoubts, SpareSoundFormulas)
{
  for (const char *expression :
       {"5000", "x * y + cosd(4 * lon) * cos(lat * pi / 180)", "abs(lon - 180)", "lon > 0 && lon < 30",
        "(lon > 348 || lon < 35) && lat > 36", "exp(-(wrap(lon + 5) / 3)^2 - (lat / 3)^2)",
        "(lon - 100)^2 + (lat - 10)^2 < 400", "distance(lon, lat, -70, -20) < 15", "1e-3 * (t < 1e6)",
        "if(t < 60, exp(-((lon - 340) / 4)^2), 0)"})
    EXPECT_EQ(doubt(on_sphere(expression)), "") << expression;
}

TEST(TimeRule, GivesTheIntegralOverAStep)
{
  const double root_pi = std::sqrt(std::acos(-1.));
  for (const auto &[expression, integral] :
       {std::pair{"t < 700", 700.},
        {"abs(t - 2000.3) < 0.5", 1.},
        {"t > 1000 && t < 1001 && abs(lon - 7.7) < 0.01", 1.},
        {"mod(t, 600) < 60", 360.},
        {"exp(-((t - 1234) / 5)^2 - ((lon - 7.7) / 0.1)^2)", 5 * root_pi},
        {"exp(-t / 100)", 100.},
        {"t^2 / 1e7", 1555.2}}) {
    const FieldFormula formula = on_sphere(expression);
    const double mean = TimeRules(formula).for_step(0, 3600).mean([&](double t) {
      return formula({7.7, 0, t});
    });
    EXPECT_NEAR(3600 * mean, integral, 2e-3 * integral) << expression;
  }
  EXPECT_EQ(TimeRules(on_sphere("(t < 3600) * (2 + sin(t / 1e5))")).for_step(0, 3600).times,
            std::vector{1800.});
}
} // namespace
