#include "cases/support/baroclinic_jets.h"
#include "cases/support/default_settings.h"

namespace bora::internal
{
namespace
{
/// The life cycle of cyclones on a westerly jet (Ullrich et al. 2014, with the trigger of DCMIP 2016).
class BaroclinicWave : public Case, public AtmosphereProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Baroclinic wave");
    trigger.declare_parameters(section);
    jets.declare_parameters(section);
  }

  Settings defaults() const override { return sphere_defaults(8, "1 h", "10 days", "1 day"); }

  void initialize(const CaseContext &context) override { planet = context.planet; }

  AirValues state(const Location &location, double z, double /*time*/) const override
  {
    AirValues values = background(location, z);
    values.wind.u += trigger.wind(location.place, z);
    return values;
  }

  AirValues background(const Location &location, double z) const override
  {
    return jets.air(planet, location.place.latitude, z);
  }

  bool fits_box() const override { return false; }
  bool has_exact_solution() const override { return trigger.speed == 0; }
  bool starts_hydrostatic() const override { return true; }

private:
  BaroclinicJets jets;
  WaveTrigger trigger;
  Planet planet;
};

const RegisterCase<BaroclinicWave> registration("baroclinic-wave",
                                                "Cyclones that grow on a westerly jet (3D sphere)");
} // namespace
} // namespace bora::internal
