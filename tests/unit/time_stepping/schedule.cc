#include "time_stepping/schedule.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace bora::internal
{
namespace
{
std::vector<PlannedStep> steps_of(double wanted_step, const Schedule &schedule)
{
  std::vector<PlannedStep> steps{plan_step(0, wanted_step, schedule)};
  while (!steps.back().last)
    steps.push_back(plan_step(steps.back().end_time, wanted_step, schedule));
  return steps;
}

void expect_equal_steps(double wanted_step, double interval, std::size_t n_outputs, std::size_t per_output)
{
  const auto steps = steps_of(wanted_step, {interval, 0, static_cast<double>(n_outputs) * interval});
  ASSERT_EQ(steps.size(), n_outputs * per_output);
  double outputs = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    ASSERT_EQ(steps[i].length, interval / per_output);
    ASSERT_EQ(steps[i].output, (i + 1) % per_output == 0);
    ASSERT_TRUE(!steps[i].output || steps[i].end_time == ++outputs * interval);
  }
}
} // namespace

TEST(Schedule, DividesEachIntervalEquallyWithoutDrift)
{
  expect_equal_steps(700, 3600, 24, 6);
  expect_equal_steps(0.1, 1, 5000, 10);
  expect_equal_steps(0.1, 0.3, 5000, 3);
  expect_equal_steps(2057.142857, 86400, 15, 42);
  expect_equal_steps(7200, 3600, 3, 1);
}

TEST(Schedule, AnEndWithinRoundOffOfAnOutputTimeAddsNoStep)
{
  EXPECT_EQ(steps_of(0.1, {0.1, 0, 0.3}).size(), 3U);
  EXPECT_EQ(steps_of(0.3, {0.3, 0, 0.9}).size(), 3U);
}

TEST(Schedule, WithoutAnIntervalOnlyTheEndHasOutput)
{
  const auto steps = steps_of(700, {0, 0, 1000});
  ASSERT_EQ(steps.size(), 2U);
  EXPECT_EQ(steps[0].end_time, 500);
  EXPECT_FALSE(steps[0].output || steps[0].checkpoint);
  EXPECT_TRUE(steps[1].output && steps[1].checkpoint);
}

TEST(Schedule, CheckpointsDoNotMoveSteps)
{
  std::vector<double> times;
  for (const PlannedStep &step : steps_of(700, {3600, 1500, 5400})) {
    EXPECT_EQ(step.length, 600);
    if (step.checkpoint)
      times.push_back(step.end_time);
  }
  EXPECT_EQ(times, (std::vector<double>{1800, 3000, 4800, 5400}));
}

TEST(Schedule, ChangingStepsHitEveryOutputWithoutSlivers)
{
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(0.01, 1);
  for (int trial = 0; trial < 200; ++trial) {
    const double interval = std::pow(10, 8 * uniform(random) - 3);
    const Schedule schedule{interval, 0, 7.5 * interval};
    double outputs = 0;
    for (double now = 0; now < schedule.end;) {
      const double wanted = 0.3 * interval * uniform(random);
      const double next_output = std::min((outputs + 1) * interval, schedule.end);
      const PlannedStep step = plan_step(now, wanted, schedule);
      ASSERT_LE(step.length, wanted * (1 + 1e-4));
      ASSERT_GE(step.length, 0.499 * std::min(wanted, next_output - now));
      ASSERT_NEAR(step.end_time, now + step.length, 1e-12 * schedule.end);
      ASSERT_EQ(step.output, step.end_time == next_output);
      outputs += step.output ? 1 : 0;
      now = step.end_time;
    }
    EXPECT_EQ(outputs, 8);
  }
}
} // namespace bora::internal
