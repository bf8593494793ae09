#include "parameters/formula.h"
#include "support/refusal.h"

#include <cmath>

namespace
{
using bora::internal::Formula;

double evaluate(const std::string &expression)
{
  return Formula(expression, {"x", "z"}, "Case/Height")({2, -3});
}

TEST(Formula, Evaluates)
{
  for (const auto &[expression, value] : {std::pair{"x - z", 5.},
                                          {"if(z >= 0, sqrt(z), 7)", 7.},
                                          {"pow(x, 3) + x^2 + x**2", 16.},
                                          {"-x^2", -4.},
                                          {"atan2(z, x)", std::atan2(-3., 2.)},
                                          {"min(x, z) * max(x, z, 5)", -15.},
                                          {"COS (PI) * X", -2.},
                                          {"1d-3 + 1.5D1", 15.001},
                                          {"log(exp(x))", 2.},
                                          {"mod(z, x) + floor(0.5) + ceil(0.5) + erf(0)", 2.},
                                          {"(z < x) == (x <= 2) ? x >= z : z > x", 1.},
                                          {"sind(15 * x) + cosd(60) + wrap(350)", -9.},
                                          {"distance(350, 0, x, 0) + distance(0, 89, 180, 89)", 14.},
                                          {"x == 2 && z != 0", 1.}})
    EXPECT_NEAR(evaluate(expression), value, 1e-12) << expression;
}

TEST(Formula, FaultsNameTheParameterAndThePlace)
{
  expect_refusal([] { evaluate("x + height"); }, {"Case/Height", "character 5", "height", "x, z"});
  expect_refusal([] { evaluate("sin(x"); }, {"parenthesis"});
  expect_refusal([] { evaluate("0,5 * x"); }, {"decimal comma"});
  expect_refusal([] { evaluate("if(x = 0, 1, 2)"); }, {"'=='"});
  for (const char *chain : {"1 < x < 3", "if(1 <= abs(x) <= 3, 1, 0)", "z < 0 && x == z != 1"})
    expect_refusal([&] { evaluate(chain); }, {"chains comparisons", "&&"});
  expect_refusal([] { evaluate(" "); }, {"empty"});
  expect_refusal([] { evaluate(std::string(4001, '1')); }, {"4000"});
  expect_refusal([] { evaluate("sqrt(z)"); }, {"not finite at x = 2, z = -3"});
}
} // namespace
