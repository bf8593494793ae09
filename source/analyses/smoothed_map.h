#pragma once

#include <bora/cases/case.h>

#include "regridding/global_spline.h"
#include "regridding/local_means.h"

namespace bora::internal
{
/// A global field under a Gaussian that is a fixed number of node spacings wide, wherever it is asked for.
class SmoothedMap
{
public:
  SmoothedMap() = default;

  /// The Gaussian's standard deviation is the @p width in node spacings.
  SmoothedMap(GlobalField field, double width, const CaseContext &context);

  double operator()(const Place &place) const;

  /// Whether some cells could show more than the field's grid holds.
  bool lacks_detail() const { return finest > 0 && finest < grid_limit; }

  /// Lets those cells take the values of a @p finer field of the same quantity.
  void add_detail(GlobalField finer) { detail.emplace(as_window(std::move(finer))); }

  /// For the log, to follow "is": over which distances it is smoothed.
  std::string description() const;

  /// The greatest value where the cells are coarsest.
  double greatest() const { return greatest_value; }

private:
  std::function<double(const Location &)> spacing;
  double radius = 0;
  double angle_per_spacing = 0; ///< In radians for each m between nodes.

  // The Gaussian's standard deviations, in radians. The finest is 0 if the case is not told of it.
  double coarsest = 0;
  double finest = 0;
  double grid_limit = 0;

  double greatest_value = 0;
  GlobalSpline coarse;
  std::optional<LocalMeans> fine;
  std::optional<LocalMeans> detail;
};
} // namespace bora::internal
