#include "fields/block.h"
#include "physics/convection/cumulus.h"
#include "physics/convection/plume.h"
#include "physics/parcel.h"
#include "physics/suite.h"

namespace bora::internal
{
namespace
{
void derive_cape(const ColumnBlock &block, BlockView<double> values)
{
  const BlockView<const double> theta = block.read("theta");
  const BlockView<const double> vapour = block.read("vapour");
  for (int p = 0; p < block.n_columns / lanes; ++p) {
    const auto level = [&](int k) {
      const auto at = [&](const auto &view) { return Block::pack(view, k, p); };
      return Parcel::Level{at(block.z), at(block.exner), at(block.pressure), at(theta), at(vapour)};
    };
    Parcel parcel(level(0), block.gravity);
    for (int k = 1; k < block.n_levels; ++k)
      parcel.rise_to(level(k));
    Block::pack(values, 0, p) = parcel.cape;
  }
}

double kinetic_energy(const ColumnAir &air, int n_levels)
{
  double sum = 0;
  for (int k = 0; k < n_levels; ++k)
    sum += air.mass[k] * (air.u[k] * air.u[k] + air.v[k] * air.v[k]) / 2;
  return sum;
}

/// Lets the @p rain of a @p plume's levels fall for a @p step. Returns what reaches the ground, in kg/m².
double let_fall(const Profile &rain, const Plume &plume, double step, ColumnAir &air)
{
  // Below the cloud it evaporates at Kessler's (1969) rate, in showers that cover a small share of the
  // ground.
  constexpr double cover = 0.05;
  constexpr double highest_humidity = 0.7;
  double falling = 0;
  for (auto k = static_cast<int>(rain.size()) - 1; k >= 0; --k) {
    falling += rain[k];
    if (k >= plume.base || falling == 0)
      continue;
    const Saturation saturated(over_water, air.temperature[k], air.pressure[k]);
    const double damping = saturated.damping(heat_of_vapour);
    const double exposure =
        step * cover * 5.44e-4 * std::pow(falling / (step * cover * 5.09e-3), 0.5777) / damping;
    const double room = std::max(highest_humidity * saturated.vapour - air.vapour[k], 0.) * damping;
    const double evaporated = std::min(air.mass[k] * room * exposure / (1 + exposure), falling);
    falling -= evaporated;
    air.vapour[k] += evaporated / air.mass[k];
    air.temperature[k] -= heat_of_vapour / air::cp * evaporated / air.mass[k];
  }
  return falling;
}

/// Cumulus that the mesh does not resolve: a deep plume that rains, and then a shallow one that does not.
class Convection : public BlockPhysics
{
public:
  void declare_parameters(const ParameterSection &section) override
  {
    section.add_duration("Adjustment time", adjustment_time, positive,
                         "Deep convection removes its CAPE in this time.");
    section.add(
        "Rain conversion", conversion, not_negative,
        "In a deep plume, cloud turns into rain at this rate, in 1/s. Less leaves the upper air moister.");
  }

  void declare_fields(FieldRegistry &fields) const override
  {
    for (const char *name : {"vapour", "cloud", "boundary_layer_height", "convective_velocity"})
      fields.require(name);
    Cumulus::fields().declare(fields);
    fields.declare(derived(surface_map({"cape", "J kg-1", "CAPE of the lowest air",
                                        "atmosphere_convective_available_potential_energy"},
                                       not_negative),
                           derive_cape));
  }

  void advance(ColumnBlock &block, double step) const override
  {
    ColumnAir air(block);
    const auto stored = Cumulus::fields().in(block);
    const BlockView<double> clouds = block.write("cloud");
    const BlockView<const double> height = block.read("boundary_layer_height");
    const BlockView<const double> velocity = block.read("convective_velocity");
    for (int i = 0; i < block.n_columns; ++i) {
      air.load(i);
      Profile cloud = air.read(clouds);
      Cumulus cumulus = stored.load(i);
      cumulus.cover = cumulus.base = cumulus.top = 0;
      // As the mesh begins to resolve the clouds, the scheme gives way, as it does in WRF.
      const double resolved =
          block.spacing[i] < 15e3 ? std::pow(1.06 + std::log(15e3 / block.spacing[i]), 3) : 1;
      const Plume::Roots roots{height[i], velocity[i]};

      const Plume deep(air, Plume::Kind::deep, roots, conversion);
      cumulus.deep_flux +=
          -std::expm1(-step / memory) * (wanted_flux(deep, step) / resolved - cumulus.deep_flux);
      const double rain = act(deep, cumulus.deep_flux, step, air, cloud, cumulus);
      cumulus.precipitation += rain;
      block.precipitation[i] += rain;

      cumulus.shallow_flux = 0;
      if (roots.velocity > 0) {
        const Plume shallow(air, Plume::Kind::shallow, roots, 0);
        if (shallow.exists()) // Grant (2001).
          cumulus.shallow_flux = 0.03 * air.density[shallow.base] * roots.velocity / std::sqrt(resolved);
        act(shallow, cumulus.shallow_flux, step, air, cloud, cumulus);
      }
      air.store();
      air.write(cloud, clouds);
      stored.store(cumulus, i);
    }
  }

private:
  /// The deep mass flux follows its closure in this time, in s. Without that its rain comes in bursts.
  static constexpr double memory = 3600;

  double wanted_flux(const Plume &plume, double step) const
  {
    constexpr double typical_inhibition = 20; // J/kg
    constexpr double greatest = 0.2;          // kg/(m² s)
    if (!plume.exists())
      return 0;
    return std::min(plume.cape / (plume.stabilization * std::max(adjustment_time, step)), greatest) *
           std::exp(-plume.inhibition / typical_inhibition);
  }

  /// For a @p flux through the plume's base, in kg/(m² s). Returns the rain at the ground.
  static double act(const Plume &plume, double flux, double step, ColumnAir &air, Profile &cloud,
                    Cumulus &cumulus)
  {
    if (!plume.exists() || flux < 1e-7)
      return 0;
    const auto n = static_cast<int>(plume.levels.size());
    const double before = kinetic_energy(air, n);
    const Profile rain = overturn(plume, flux * step, air, cloud);
    const double warming = (before - kinetic_energy(air, n)) /
                           (air::cp * std::accumulate(air.mass.begin(), air.mass.begin() + n, 0.));
    for (int k = 0; k < n; ++k)
      air.temperature[k] += warming;

    constexpr double speed = 0.25; // The flux over the air's density and the cover, in m/s.
    const double cover = std::min(flux / (air.density[plume.base] * speed), 0.2);
    if (cover > cumulus.cover) {
      cumulus.cover = cover;
      cumulus.base = plume.base_height;
      cumulus.top = air.faces[n];
    }
    return let_fall(rain, plume, step, air);
  }

  double adjustment_time = 3600;
  double conversion = 0.005;
};
} // namespace

std::unique_ptr<Plugin> make_convection()
{
  return std::make_unique<Convection>();
}
} // namespace bora::internal
