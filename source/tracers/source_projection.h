#pragma once

#include "parameters/field_formula.h"
#include "tracers/bounds.h"

namespace bora::internal
{
/// Along each of the domain's two axes, the ascending coordinates at which a function may have narrow
/// features.
using FeatureLines = std::array<std::vector<double>, 2>;

FeatureLines feature_lines(const FieldFormula &formula);

/// The axes of a formula of the @p domain's points and the time, or with a @p lid (m) also of the height.
std::vector<FieldFormula::Axis> source_axes(const Domain &domain, std::optional<double> lid = std::nullopt);

struct SourceProjection
{
  BoundedField whole;
  /// The own cells that the usual quadrature does not resolve, with the function's range in each.
  std::vector<std::pair<int, Bounds>> narrow_cells;
};

/// Projects onto the pressure's space. Each cell gets the @p function's integral, to a few thousandths,
/// however narrow or sharp its features are. Collective.
SourceProjection project_source(const Space &space, const PointFunction &function, const FeatureLines &lines);
} // namespace bora::internal
