#pragma once

#include "columns/air_fields.h"
#include "discretization/sites.h"

namespace bora::internal
{
/// What an AirColumn gives: indices into its values. SI units, but for the relative humidity in %.
namespace quantity
{
enum : int
{
  // Of the column as a whole:
  ground,
  surface_pressure,
  sea_level_pressure,
  precipitation,
  degree,
  // Of a point in it:
  height,
  pressure,
  relative_humidity,
  temperature,
  theta_perturbation,
  exner_perturbation,
  u,
  v,
  w,
  vorticity,
  first_tracer
};
} // namespace quantity

/// Π at the ground, from the lowest level's by the hydrostatic equation.
Nodal surface_exner(const AirFields &air);

/// In Pa.
double pressure_of(double exner);

/**
 * Evaluates the polynomials of the air: move it over a site, then to a point in that column, and read the
 * quantities. Moving is fastest when the sites of a cell follow each other.
 *
 * It interpolates ln p and T rather than Π and θ, since they are nearly linear in height. The relative
 * humidity is that of the nodes, interpolated: between them, T and the vapour together can be far from
 * saturation where the model is not. On the sphere the wind is eastward and northward.
 */
class AirColumn
{
public:
  explicit AirColumn(const AirFields &air);

  /// Sets the quantities of the whole column.
  void move_over(const Site &site);

  /// These set the quantities of a point. Outside the air they are NaN.
  void move_within(int layer, double at); ///< From -1 at the layer's bottom to 1 at its top.
  void move_to_zeta(double zeta);
  void move_to_height(double z);
  void move_to_pressure(double pressure);
  void move_to_lowest_level() { move_to_zeta(grid.zeta.front()); }

  /// Like move_to_pressure(), but continues the air below the ground as weather centres do.
  void extrapolate_to_pressure(double pressure);

  double operator[](int index) const { return values[index]; }

private:
  using LayerValues = std::array<double, max_vertical_degree + 1>;

  void load(int cell);
  void turn_wind(const Site &site);
  void leave_air();

  /// A layer's ln p in powers of its reference coordinate.
  LayerValues log_pressure_powers(int layer) const;

  /// The values on the levels of a quantity from `pressure` on. Of that one, the logarithms.
  double *profile(int index) { return &column[profile_start(index)]; }
  std::size_t profile_start(int index) const;

  const AirFields &air;
  const VerticalGrid &grid;
  Matrix to_powers; ///< From a layer's levels.
  const VolumeField *vapour = nullptr;

  /// The ground's height, ln p and the precipitation there, at the nodes.
  std::array<Nodal, 3> surface;

  int loaded_cell = -1;
  Array<double> cell_columns;   ///< For each node of that cell: the surface values, then the profiles.
  Array<double> column;         ///< The same over the site.
  double greatest_humidity = 0; ///< At the nodes of that cell.
  double surface_temperature = 0;
  std::vector<double> values;
};
} // namespace bora::internal
