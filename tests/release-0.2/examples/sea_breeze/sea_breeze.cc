// An experiment in three dimensions with a case, a forcing, a physics scheme and a postprocessor. The sun
// warms a round island, and a sea breeze blows toward it from all sides.
#include <bora/cases/case.h>
#include <bora/equations/forcing.h>
#include <bora/physics/column_physics.h>
#include <bora/simulation/postprocessor.h>

#include <algorithm>

namespace
{
using namespace bora;

constexpr double side = 160e3;         // Of the box, in m.
constexpr double island_radius = 30e3; // m

class SeaBreeze : public Case, public AtmosphereProblem
{
public:
  Settings defaults() const override
  {
    return {{"Mesh/Type", "box"},
            {"Mesh/Width", std::to_string(side)},
            {"Mesh/Length", std::to_string(side)},
            {"Mesh/Cells", "8, 8"},
            {"Vertical/Lid", "6000"},
            {"Vertical/Layers", "4"},
            {"Atmosphere/Reference/Profile", "constant-N"},
            {"Atmosphere/Reference/Surface temperature", "295"},
            {"Atmosphere/Viscosity", "100"}, // Or the warm air would overturn from node to node.
            {"Atmosphere/Diffusivity", "30"},
            {"Time/Step", "5 min"},
            {"Time/End", "6 h"},
            {"Output/Interval", "1 h"},
            {"Output/Grid", "80, 80, 30"},
            {"Forcing/Names", "Cooling"},
            {"Physics/Schemes", "Sunshine, convective-adjustment, friction"},
            {"Output/Postprocessors", "Coastal wind"}};
  }

  void initialize(const CaseContext &context) override { reference = context.reference; }

  AirValues state(const Location & /*location*/, double z, double /*time*/) const override
  {
    return {reference.exner(z), reference.theta(z), {0, 0}, 0};
  }

  double land_fraction(const Location &location) const override
  {
    const double distance = std::hypot(location.x - side / 2, location.y - side / 2);
    return (1 - std::tanh((distance - island_radius) / 8e3)) / 2;
  }

  bool fits_sphere() const override { return false; }

private:
  ReferenceAtmosphere reference;
};

// A forcing sees one point, and returns rates of change: here the air's loss of heat by radiation.
class Cooling : public AtmosphereForcing
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add("Rate", rate, any_number, "The air cools at this rate, in K/day.");
  }

  bool changes_mass() const override { return false; }

  AirValues rates(const Location & /*location*/, double /*z*/, double /*time*/,
                  const AirValues &state) const override
  {
    // At a fixed density the gas law makes Π follow θ.
    const double relative = -rate / seconds_per_day / (state.theta * state.exner);
    return {air::gas_constant / air::cv * relative * state.exner, relative * state.theta, {0, 0}, 0};
  }

private:
  double rate = 1.5;
};

// A scheme sees a whole column, and changes it for a step. This one warms the lowest level over land from
// sunrise on, and leaves it to the next scheme to carry the heat upward.
class Sunshine : public ColumnPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add("Heat flux", noon_flux, any_number,
                "The land gives the air this much heat at noon, in W/m².");
  }

  void advance(const Column &column, double step, ColumnState &state) const override
  {
    const double sun = std::max(0., std::sin(2 * pi * (column.time + step / 2) / seconds_per_day));
    const double heat = step * noon_flux * sun * column.land_fraction; // J/m²
    state.theta[0] += heat / (air::cp * column.mass(0) * column.exner[0]);
  }

private:
  double noon_flux = 250;
};

// Each level is a two-dimensional snapshot, with a DoFHandler and vectors for deal.II as well.
class CoastalWind : public Postprocessor
{
public:
  std::vector<std::string> columns() const override { return {"breeze", "return_flow"}; }

  std::vector<double> process(const Snapshot &state, const std::filesystem::path & /*folder*/) const override
  {
    const Vector3 west_coast{side / 2 - island_radius, side / 2, 0};
    double onshore = 0;
    double offshore = 0;
    for (int k = 0; k < state.n_levels(); ++k) {
      const double u = state.level(k).evaluate("u", {west_coast})[0];
      onshore = std::max(onshore, u);
      offshore = std::max(offshore, -u);
    }
    return {onshore, offshore};
  }
};

const RegisterCase<SeaBreeze> the_case("sea-breeze", "A sea breeze around a sunlit island");
const RegisterPlugin<Cooling> the_forcing("Cooling");
const RegisterPlugin<Sunshine> the_scheme("Sunshine");
const RegisterPlugin<CoastalWind> the_postprocessor("Coastal wind");
} // namespace
