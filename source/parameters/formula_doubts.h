#pragma once

#include "parameters/field_formula.h"

#include <functional>

namespace bora::internal
{
/// The distance between the points at which a run takes a formula, along an axis and in its unit.
using NodeSpacing = std::function<double(int axis, const FieldFormula::Coordinates &at)>;

/// For a formula that is taken at the cells' centres: whether one of those lies in the feature at a point.
using IsSampled = std::function<bool(const FieldFormula::Coordinates &at)>;

/// Why the run will not do what the author of @p formula meant, with the remedy, as in "is zero everywhere.
/// Check ..."; or "".
std::string doubt_about(const FieldFormula &formula, const NodeSpacing &spacing,
                        const IsSampled &is_sampled = {});

/// Within the ranges of its axes.
double greatest_value(const FieldFormula &formula);
} // namespace bora::internal
