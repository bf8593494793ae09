#pragma once

#include <bora/base/planet.h>
#include <bora/numerics/place.h>

namespace bora
{
/// A horizontal wind, in m/s.
struct Wind
{
  double u = 0; ///< Eastward.
  double v = 0; ///< Northward.
};

/// The shallow-water state at one place.
struct ShallowWaterValues
{
  double surface_height = 0; ///< Depth plus orography, in m.
  Wind wind;                 ///< The depth-mean wind.
};

/// What defines a shallow-water experiment on the sphere.
class ShallowWaterProblem
{
public:
  virtual ~ShallowWaterProblem() = default;

  /// The initial state; also the state at any later @p time (s) if has_exact_solution().
  virtual ShallowWaterValues state(const Place &place, double time) const = 0;

  /// Whether state() holds at all times.
  virtual bool has_exact_solution() const { return false; }

  /// The height of the ground, in m.
  virtual double orography(const Place & /*place*/) const { return 0; }

  /// The Coriolis parameter, in 1/s. By default it follows `Planet/Rotation rate`.
  virtual double coriolis(const Place &place) const
  {
    return 2 * rate_of_default_coriolis * std::sin(place.latitude);
  }

  /// Bora calls this before Case::initialize(), so that the default coriolis() knows the planet.
  void place_on_planet(const Planet &planet) { rate_of_default_coriolis = planet.rotation_rate; }

private:
  double rate_of_default_coriolis = earth::rotation_rate;
};

/// What defines pure transport on the sphere.
class PrescribedWindProblem
{
public:
  virtual ~PrescribedWindProblem() = default;

  /// The wind at @p time (s).
  virtual Wind wind(const Place &place, double time) const = 0;

  /// Whether origin() is known at @p time, so that tracer errors can be measured.
  virtual bool knows_origins(double /*time*/) const { return false; }

  /// Where the air that is at @p place at @p time was at the start.
  virtual Place origin(const Place &place, double /*time*/) const { return place; }
};

/// The state at one point of a vertical slice.
struct SliceValues
{
  double exner_perturbation = 0; ///< Exner pressure minus that of the reference atmosphere.
  double u = 0;                  ///< Horizontal wind, in m/s.
  double w = 0;                  ///< Vertical wind, in m/s.
  double theta_perturbation = 0; ///< Potential temperature minus that of the reference, in K.
};

/**
 * What defines an experiment on a vertical slice. The domain, the reference atmosphere, sponges and viscosity
 * are parameters, for which a case brings defaults. @p x and @p z are in m, from the lower left corner.
 */
class SliceProblem
{
public:
  virtual ~SliceProblem() = default;

  /// The initial state; also the state at any later @p time (s) if has_exact_solution().
  virtual SliceValues state(double x, double z, double time) const = 0;

  /// Whether state() holds at all times.
  virtual bool has_exact_solution() const { return false; }

  /// The height of the ground, in m.
  virtual double orography(double /*x*/) const { return 0; }
};
} // namespace bora
