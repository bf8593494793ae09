#pragma once

#include "physics/boundary_layer/skin.h"
#include "physics/column_air.h"
#include "physics/implicit_mixing.h"
#include "physics/surface_numbers.h"

namespace bora::internal
{
/// The stored numbers of a column's land. See LandCover for the first six.
struct LandSurface
{
  static const SurfaceNumbers<LandSurface> &fields();

  double albedo() const;
  double snow_cover() const { return std::min(snow / 15, 1.); }

  double share = -1; ///< Negative until it is known.
  double vegetation = 0;
  double conductance = 0;
  double roughness = 0;
  double bare_albedo = 0;
  double snowy_albedo = 0;
  double wilting_point = 0.1; ///< These two are shares of the soil's volume.
  double field_capacity = 0.3;
  double temperature = 0; ///< Of the skin, in K. Zero until it is known.
  double snow = 0;        ///< Its water, in kg/m².
  double snow_temperature = 0;
  double snow_albedo = 0.8;
  double runoff = 0; ///< Since the start, in kg/m².
};

/**
 * One step of a column's land (Viterbo and Beljaars 1995): a skin of plants, bare soil and snow, over one
 * layer of snow and several of soil. Snow ages as in Douville et al. (1995). The soil's water does not
 * freeze, but roots draw none from frozen layers.
 */
class Land
{
public:
  struct Soil
  {
    const Profile &thickness; ///< m
    Profile temperature;      ///< K
    Profile moisture;         ///< The water's share of the volume.
  };

  /// The rain and the snow of this @p precipitation (kg/m²) arrive first. Both records change in place.
  Land(LandSurface &surface, Soil &soil, double precipitation, bool is_snow, double step);

  /// Under the sky's downward radiation, in W/m², and in air that has a @p deficit of vapour.
  Tile tile(double shortwave, double longwave, double deficit) const;

  /// Ends the step with the results in that @p tile, whose exchange with the air was so many m/s.
  void finish(const Tile &tile, double exchange);

private:
  /// From 0 at the wilting point to 1 at the field's capacity.
  double wetness(std::size_t layer) const;

  /// The layers' shares of the roots, each times its wetness.
  Profile root_water() const;

  /// In kg/m², down to the wilting point.
  double available(std::size_t layer) const;

  ImplicitMixing conduction() const;
  void soak(double water);
  void take_vapour(const Tile &tile, double exchange);

  /// Returns the @p heat (J/m²) that is left when the snow is gone.
  double melt(double heat);

  LandSurface &surface;
  Soil &soil;
  double step;
  Profile capacities; ///< Of the snow and then the soil's layers, in J/(m² K).
  Profile unforced;   ///< Their temperatures after the step, if the skin passed nothing down.
  Profile response;   ///< Their warming for each W/m² that it does.
};
} // namespace bora::internal
