#pragma once

#include "regridding/global_field.h"

namespace bora::internal
{
/// Values on a longitude-latitude grid, which may cover only a region.
struct WindowField
{
  std::vector<double> longitudes; ///< Radians, ascending, over less than a turn.
  std::vector<double> latitudes;  ///< Radians, ascending.
  std::vector<double> values;     ///< Row by row, from the south.

  /// Whether a @p place lies within the grid's boxes.
  bool covers(const Place &place) const;
};

WindowField as_window(GlobalField field);

/// The means of a field under Gaussians of any width, a place at a time, and at a cost that does not grow
/// with the width.
class LocalMeans
{
public:
  explicit LocalMeans(WindowField field);

  /// The area-weighted mean under a Gaussian with the standard deviation @p angle (radians), or narrowest().
  double operator()(const Place &place, double angle) const;

  /// Under a narrower Gaussian the grid would show as steps.
  double narrowest() const { return narrowest_for(grids.front().spacing); }
  static double narrowest_for(double grid_spacing) { return 0.6 * grid_spacing; }

private:
  /// The centres of some boxes, and their shares of the area.
  struct Axis
  {
    std::vector<double> centres;
    std::vector<double> weights;

    Axis in_pairs() const;
  };

  struct Grid
  {
    Axis columns;
    Axis rows;
    double spacing; ///< In radians of a great circle.
    std::vector<float> values;
  };

  std::vector<Grid> grids; ///< Each has the means of four boxes of the one before.
};
} // namespace bora::internal
