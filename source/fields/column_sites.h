#pragma once

#include <bora/equations/atmosphere_problem.h>

#include "columns/volume_field.h"
#include "discretization/coefficients.h"

namespace bora::internal
{
/// What physics knows of each column's place, and what never changes there.
class ColumnSites
{
public:
  /// East and north have two components each, in the cell's frame.
  enum Component
  {
    longitude,
    latitude,
    box_x,
    box_y,
    spacing,
    land_fraction,
    surface_temperature, ///< Zero if there is none.
    east,
    north = east + 2,
    n_components = north + 2
  };

  /// Without a @p problem there is neither land nor a temperature. Collective.
  ColumnSites(const Space &space, const AtmosphereProblem *problem);

  /// Follows a change of the space. Collective.
  void reinit() { values.reinit(); }

  /// Over pack number @p c of a Nodal array.
  const Pack &operator()(int component, std::size_t c) const { return pack_of(values[component], c); }

private:
  Coefficients values;
};
} // namespace bora::internal
