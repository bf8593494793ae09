#pragma once

#include <bora/equations/problems.h>

#include <optional>
#include <string>

namespace bora
{
/// Where a column of air stands.
struct Location
{
  Place place;  ///< On the sphere.
  double x = 0; ///< In a box, in m from its corner.
  double y = 0; ///< Likewise.
};

/// The state of the air at one point. In a box, "eastward" is along x and "northward" along y.
struct AirValues
{
  double exner = 0; ///< The Exner pressure Π = (p/p₀)^(R/cp).
  double theta = 0; ///< The potential temperature T/Π, in K.
  Wind wind;        ///< The horizontal wind.
  double w = 0;     ///< The upward wind, in m/s.
};

/// What defines an experiment in three dimensions. Heights @p z are in m above sea level, and times in s.
class AtmosphereProblem
{
public:
  virtual ~AtmosphereProblem() = default;

  /// The initial state; also the state at any later @p time if has_exact_solution() or prescribes_wind().
  /// Bora asks for one column after another, from the ground up.
  virtual AirValues state(const Location &location, double z, double time) const = 0;

  /// The state toward which sponges relax, and whose own curvature viscosity leaves alone.
  virtual AirValues background(const Location &location, double z) const { return state(location, z, 0); }

  /// The mixing ratio of a tracer that the case brings, or nothing if it does not know the @p name. With
  /// has_exact_solution(), a value at a later @p time is the one against which errors are measured.
  virtual std::optional<double> tracer(const std::string & /*name*/, const Location & /*location*/,
                                       double /*z*/, double /*time*/) const
  {
    return {};
  }

  /// Whether the case can run on the sphere.
  virtual bool fits_sphere() const { return true; }

  /// Whether the case can run in a box.
  virtual bool fits_box() const { return true; }

  /// Whether state() holds at all times.
  virtual bool has_exact_solution() const { return false; }

  /// If so, the wind is that of state() at all times, the density stays as it starts, and only tracers move.
  virtual bool prescribes_wind() const { return false; }

  /// If so, Bora puts each initial column into the hydrostatic balance of its own levels, keeping the
  /// column's mean pressure, and lets the initial wind follow the levels.
  virtual bool starts_hydrostatic() const { return false; }

  /// The height of the ground, in m.
  virtual double orography(const Location & /*location*/) const { return 0; }

  /// The share of the ground that is land, for physics.
  virtual double land_fraction(const Location & /*location*/) const { return 0; }

  /// The temperature of the ground or the sea in K, for physics, if the case has one.
  virtual std::optional<double> surface_temperature(const Location & /*location*/) const { return {}; }

  /// In a box, Coriolis's force acts on the departure from this wind, which a pressure gradient balances.
  virtual Wind geostrophic_wind() const { return {}; }

  /// Where on the planet a box stands, for physics.
  virtual Place place_of_box() const { return {}; }

  /// If so, the perturbations in the results are measured from background(). In a box, Coriolis's force then
  /// acts on the departure from that wind.
  virtual bool is_own_reference() const { return false; }

  /// The first value of a scheme's stored field of that @p name, at a @p height above the ground, if the case
  /// knows better than the scheme.
  virtual std::optional<double> first_value(const std::string & /*name*/, const Location & /*location*/,
                                            double /*height*/) const
  {
    return {};
  }
};
} // namespace bora
