#pragma once

#include <bora/cases/case.h>

#include "input/region_input.h"

namespace bora::internal
{
/// The width of a land mask's Gaussian, in node spacings.
constexpr double coast_smoothing = 0.5;

/// The angles between the nodes of the smallest cells and of the largest.
Range node_angles(const CaseContext &context);

/// A map of the ground over a region, under a Gaussian that is a fixed number of node spacings wide. It is
/// held on longitudes and latitudes whose equator runs through the region.
class RegionMap
{
public:
  using Function = std::function<double(const Place &)>;

  /// The Gaussian's standard deviation is the @p width in node spacings. The @p source has no detail below a
  /// @p source_spacing, in radians.
  RegionMap(const Function &source, double source_spacing, const Region &region, double width,
            const CaseContext &context);

  /// Reads what such a map needs of a field. See read_around().
  static RegionField read(const DataFiles &files, const FieldRequest &request, const Region &region,
                          double width, const CaseContext &context,
                          const std::function<double(double)> &convert);

  double operator()(const Place &place) const { return value_at(field, turned(place)); }

  /// The least and the greatest of its values.
  Range range() const { return range_of(field); }

  /// Smooths a map of heights further where it is steeper than a @p limit. Returns the steepest slope before.
  double limit_slopes(double limit);

private:
  Place turned(const Place &place) const;
  Place true_place(const Place &turned) const;

  std::array<Vector3, 3> panel;
  double metres; ///< Between its points.
  MapField field;
};

/// The interpolation of a @p field, kept within its range. NaN beside missing values.
RegionMap::Function interpolated(const MapField &field);
} // namespace bora::internal
