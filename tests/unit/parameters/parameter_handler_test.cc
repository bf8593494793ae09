#include "parameters/parameter_set.h"
#include "support/refusal.h"

#include <deal.II/base/parameter_handler.h>

namespace
{
TEST(Parameters, TakeDeclarationsInTheMannerOfDealII)
{
  using namespace dealii;
  bora::Parameters parameters;
  double rate = 1;
  const auto section = parameters.section("Forcing");
  section.with_handler([&](ParameterHandler &prm) {
    prm.add_parameter("Rate in 1/s", rate, "A rate.", Patterns::Double(0, 2));
    prm.declare_alias("Rate in 1/s", "Old rate");
    prm.enter_subsection("Inner part");
    prm.declare_entry("Shape", "flat", Patterns::Selection("flat|Round"), "A shape.");
    prm.leave_subsection();
  });
  parameters.set({{"forcing/rate in 1/s", "1d-3"}, {"Forcing/Inner part/Shape", "ROUND"}});
  EXPECT_EQ(rate, 1e-3);
  section.with_handler([](ParameterHandler &prm) { EXPECT_EQ(prm.get({"Inner part"}, "Shape"), "Round"); });

  const auto values = parameters.values();
  const std::string listing = parameters.as_prm();
  parameters.set({{"Forcing/Rate in 1/s", "2"}});
  parameters.apply(bora::read_parameter_text(listing));
  EXPECT_EQ(parameters.values(), values);
  parameters.set({{"forcing/old rate", "0.25"}});
  EXPECT_EQ(rate, 0.25);
  expect_refusal([&] { parameters.set({{"Forcing/Rate in 1/s", "3"}}); }, {"Forcing/Rate in 1/s", "0...2"});
}
} // namespace
