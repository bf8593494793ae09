#include "cases/support/baroclinic_jets.h"
#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// The dry climate of Held and Suarez (1994). It starts from unstable jets, which spin up faster than rest.
class HeldSuarez : public Case, public AtmosphereProblem
{
public:
  Settings defaults() const override
  {
    return sphere_defaults(4, "90 min", "400 days", "20 days",
                           {{"Physics/Schemes", "held-suarez"},
                            {"Output/Grid", "128, 64"},
                            {"Output/VTU", "false"},
                            {"Output/Single precision", "true"},
                            {"Output/Mean interval", "12 h"},
                            {"Output/Mean start", "100 days"},
                            {"Output/Pressure levels", "975, 925, 850, 700, 600, 500, 400, 300, 250, 200, "
                                                       "150, 100, 50"}});
  }

  void initialize(const CaseContext &context) override { planet = context.planet; }

  AirValues state(const Location &location, double z, double /*time*/) const override
  {
    // Unequal triggers, or the hemispheres would mirror each other for ever.
    AirValues values = background(location, z);
    values.wind.u +=
        WaveTrigger{20, 40, 5}.wind(location.place, z) + WaveTrigger{160, -45, 5}.wind(location.place, z);
    return values;
  }

  AirValues background(const Location &location, double z) const override
  {
    return BaroclinicJets().air(planet, location.place.latitude, z);
  }

  bool fits_box() const override { return false; }
  bool starts_hydrostatic() const override { return true; }

private:
  Planet planet;
};

const RegisterCase<HeldSuarez> registration("held-suarez",
                                            "A dry climate with jets and storm tracks (3D sphere)");
} // namespace
} // namespace bora::internal
