#pragma once

#include "physics/surface_numbers.h"

namespace bora::internal
{
/// The stored numbers of a column's convection.
struct Cumulus
{
  static const SurfaceNumbers<Cumulus> &fields()
  {
    const auto hidden = [](FieldSpec labels) { return surface_map(std::move(labels), not_negative, false); };
    static const SurfaceNumbers<Cumulus> all{
        {&Cumulus::deep_flux,
         hidden({"deep_mass_flux", "kg m-2 s-1", "mass flux at the base of deep convection"})},
        {&Cumulus::shallow_flux,
         hidden({"shallow_mass_flux", "kg m-2 s-1", "mass flux at the base of shallow convection"})},
        {&Cumulus::cover, hidden({"cumulus_cover", "1", "share of the sky that cumulus covers"})},
        {&Cumulus::base, hidden({"cumulus_base", "m", "base of the cumulus above the ground"})},
        {&Cumulus::top, hidden({"cumulus_top", "m", "top of the cumulus above the ground"})},
        {&Cumulus::precipitation,
         surface_map(summed({"convective_precipitation", "kg m-2", "convective precipitation since the start",
                             "convective_precipitation_amount"}),
                     not_negative)}};
    return all;
  }

  /// The clouds of a @p column, of which there are none in a run without convection.
  static Cumulus in(const ColumnBlock &block, int column)
  {
    if (!block.has("cumulus_cover"))
      return {};
    return {0, 0, block.read("cumulus_cover")[column], block.read("cumulus_base")[column],
            block.read("cumulus_top")[column]};
  }

  /// The mixing ratio of the water in those clouds.
  static constexpr double condensate = 3e-4;

  /// Their cover of a level between two heights above the ground. It shrinks toward their top.
  double cover_between(double bottom, double ceiling) const
  {
    const double lower = std::max(bottom, base);
    const double upper = std::min(ceiling, top);
    return upper > lower
               ? cover * (upper - lower) / (ceiling - bottom) * (1 - 0.7 * (lower - base) / (top - base))
               : 0;
  }

  double deep_flux = 0;
  double shallow_flux = 0;
  double cover = 0;
  double base = 0;
  double top = 0;
  double precipitation = 0;
};
} // namespace bora::internal
