#pragma once

#include "discretization/sites.h"
#include "fields/air_fields.h"

namespace bora::internal
{
/**
 * Evaluates the polynomials of some of the air's fields: move it over a site, then to a point in that column,
 * and read them. Moving is fastest when the sites of a cell follow each other.
 *
 * A derived field is made at the nodes, and then interpolated: between them, T and the vapour together can be
 * far from saturation where the model is not. On the sphere the wind is eastward and northward.
 */
class AirColumn
{
public:
  /// For the fields of these @p names. Collective.
  AirColumn(const AirFields &air, const std::vector<std::string> &names);

  /// Sets the fields of the surface and the soil.
  void move_over(const Site &site);

  /// These set the fields on the levels. Outside the air they are NaN.
  void move_within(int layer, double at); ///< From -1 at the layer's bottom to 1 at its top.
  void move_to_zeta(double zeta);
  void move_to_height(double z);
  void move_to_pressure(double pressure);
  void move_to_lowest_level() { move_to_zeta(grid.zeta.front()); }

  /// Like move_to_pressure(), but continues the air from the ground downward, as weather centres do.
  void extrapolate_to_pressure(double pressure);

  /// The field of the name with this @p index, in the soil that of a @p layer.
  double value(std::size_t index, std::size_t layer = 0) const
  {
    return values[entries[asked[index]].first_value + layer];
  }

  double ground() const { return values[entries[known::ground].first_value]; }
  double height() const { return values[entries[known::height].first_value]; }
  double pressure() const { return values[entries[known::pressure].first_value]; }

private:
  using LayerValues = std::array<double, max_vertical_degree + 1>;

  /// The first entries, which it needs to find its way.
  struct known
  {
    enum : std::size_t
    {
      ground,
      surface_pressure,
      height,
      pressure,
      temperature,
      u,
      v
    };
  };

  struct Entry
  {
    const AirField *field;
    const VolumeField *nodes; ///< Null if it is not interpolated.
    Range bounds;
    std::size_t start;       ///< In `column`.
    std::size_t first_value; ///< In `values`.
  };

  std::size_t add(const std::string &name);
  void load(int cell);
  void blend_monotonically(const Entry &entry, const Site &site);
  void turn_wind(const Site &site);
  void set_value(const Entry &entry, std::size_t layer, double interpolated);
  void set_heights(double z);
  void leave_air();

  double &value_of(std::size_t entry) { return values[entries[entry].first_value]; }
  double *profile(std::size_t entry) { return &column[entries[entry].start]; }

  /// A layer's ln p in powers of its reference coordinate.
  LayerValues log_pressure_powers(int layer) const;

  const AirFields &air;
  const VerticalGrid &grid;
  Matrix to_powers; ///< From a layer's levels.
  std::vector<Entry> entries;
  std::vector<std::size_t> asked;

  int loaded_cell = -1;
  Array<double> cell_columns; ///< For each node of that cell: the entries' profiles, or their logarithms.
  Array<double> column;       ///< The same over the site.
  std::vector<double> values;
};
} // namespace bora::internal
