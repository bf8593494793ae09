// A case with a forcing: the response of a layer at rest to heating on the equator, after Gill (1980).
// A Kelvin wave spreads east of the source, and two Rossby gyres form to its west.
#include <bora/cases/case.h>
#include <bora/equations/forcing.h>

namespace
{
using namespace bora;

constexpr double resting_depth = 250; // m, for waves of 50 m/s.

class HeatedEquator : public Case, public ShallowWaterProblem
{
public:
  Settings defaults() const override
  {
    return {{"Mesh/Type", "cubed-sphere"}, {"Mesh/Cells", "6"},          {"Time/Step", "2 h"},
            {"Time/End", "10 days"},       {"Output/Interval", "1 day"}, {"Forcing/Names", "Heating"}};
  }

  ShallowWaterValues state(const Place & /*place*/, double /*time*/) const override
  {
    return {resting_depth, {0, 0}};
  }
};

// Heating takes mass out of the layer, while cooling and friction pull it back to rest.
class Heating : public ShallowWaterForcing
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add("Strength", strength, any_number, "The centre loses depth at this rate, in m/day.");
    section.add("Radius", radius, {1, 90}, "The heated region has this radius, in degrees.");
    section.add_duration("Damping time", damping_time, positive,
                         "Cooling and friction act on this time scale.");
  }

  bool changes_mass() const override { return true; }

  ShallowWaterValues rates(const Place &place, double /*time*/, const ShallowWaterValues &state,
                           double depth) const override
  {
    const double cosine_of_distance = dot(place.up(), Place{pi, 0}.up());
    const double shape = std::exp(2 * (cosine_of_distance - 1) / std::pow(radius * radians_per_degree, 2));
    return {-strength / seconds_per_day * shape - (depth - resting_depth) / damping_time,
            {-state.wind.u / damping_time, -state.wind.v / damping_time}};
  }

private:
  double strength = 20;
  double radius = 15;
  double damping_time = 3 * seconds_per_day;
};

const RegisterCase<HeatedEquator> the_case("heated-equator", "A layer at rest, heated on the equator");
const RegisterPlugin<Heating> the_forcing("Heating");
} // namespace
