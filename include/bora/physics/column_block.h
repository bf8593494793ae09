#pragma once

#include <bora/base/constants.h>

#include <string_view>
#include <vector>

namespace bora
{
/// A field's values in a ColumnBlock. Those of one level lie side by side, so a loop over columns vectorizes.
template <typename Number>
class BlockView
{
public:
  BlockView() = default;

  /// Of @p values that have @p n_columns on each level.
  BlockView(Number *values, int n_columns) : values(values), n_columns(n_columns) {}

  /// Levels count from the ground up, and the soil's layers from the ground down.
  Number &operator()(int level, int column) const { return values[level * n_columns + column]; }

  /// Of a field at the surface.
  Number &operator[](int column) const { return values[column]; }

private:
  Number *values = nullptr;
  int n_columns = 0;
};

/// A time in UTC.
struct CalendarTime
{
  int year = 2000;     ///< Of the Gregorian calendar.
  int month = 1;       ///< From 1 to 12.
  int day = 1;         ///< Of the month.
  int day_of_year = 1; ///< 1 on the first of January.
  double hour = 0;     ///< Since midnight, with its fraction.
};

/**
 * Some columns of air, with the ground and the soil under them. A view is valid while the block is.
 *
 * Which columns share a block depends on the ranks, and some may stand in it twice. So treat each by itself.
 */
class ColumnBlock
{
public:
  virtual ~ColumnBlock() = default;

  /// Whether the run has a field of this @p name.
  virtual bool has(std::string_view name) const = 0;

  /**
   * A field as the schemes before have left it, such as `theta`, `temperature`, `u`, `v` or `w`. The wind is
   * eastward and northward, or along x and y. Throws std::invalid_argument for an unknown @p name.
   */
  virtual BlockView<const double> read(std::string_view name) const = 0;

  /// The same, to change: `theta`, `u`, `v`, and the carried and stored fields that schemes declare or
  /// require.
  virtual BlockView<double> write(std::string_view name) = 0;

  /// The dry air of a level, in kg/m². Times a mixing ratio, it is the mass that Bora conserves.
  double mass(int level, int column) const { return density(level, column) * thickness(level, column); }

  int n_columns = 0;                      ///< In this block.
  int n_levels = 0;                       ///< Of the air. They are not evenly spaced.
  std::vector<double> soil_thickness;     ///< Of each layer of soil, in m.
  double time = 0;                        ///< At the start of the step, in s since that of the run.
  CalendarTime date;                      ///< Of that time.
  double gravity = earth::gravity;        ///< m/s²
  bool has_moist_heat_capacities = false; ///< The choice of `Physics/Heat capacities` in a moist run.

  BlockView<const double> longitude;        ///< In radians.
  BlockView<const double> latitude;         ///< In radians.
  BlockView<const double> x;                ///< In a box, in m.
  BlockView<const double> y;                ///< In a box, in m.
  BlockView<const double> spacing;          ///< The horizontal distance between nodes, in m.
  BlockView<const double> ground;           ///< Its height above sea level, in m.
  BlockView<const double> land_fraction;    ///< From 0 to 1.
  BlockView<const double> surface_pressure; ///< Pa

  /// The case's, in K, or 0 if it has none. A scheme may replace it for those after it in the same step.
  BlockView<double> surface_temperature;
  BlockView<double> precipitation; ///< Add the water that leaves through the ground in this step, in kg/m².
  BlockView<double> evaporation;   ///< Add the water that enters through it.

  BlockView<const double> z;         ///< Above sea level, in m.
  BlockView<const double> thickness; ///< Each level's share of the column, in m.
  BlockView<const double> density;   ///< Of the dry air, in kg/m³.
  BlockView<const double> exner;     ///< Π. The temperature is θΠ.
  BlockView<const double> pressure;  ///< Pa

  /// Upward from the ground, in W/m² and kg/(m² s). They are NaN, unless a scheme sets both for the scheme
  /// `boundary-layer` after it, which then takes them in place of its own ground's.
  BlockView<double> heat_flux;
  BlockView<double> vapour_flux; ///< See heat_flux.
};
} // namespace bora
