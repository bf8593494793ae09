#pragma once

#include "output/air_column.h"
#include "output/field_layout.h"
#include "output/variable_choice.h"

namespace bora::internal
{
/// A field as the results describe it.
FieldVariable variable_of(const AirField &field);

/// The fields that a @p choice takes for a kind of result (see usual_in), without the orography.
std::vector<FieldVariable> air_variables(const FieldTable &table, const VariableChoice &choice,
                                         unsigned result);

/// The @p grid, with the soil's depths if any of the @p variables needs them.
OutputGrid with_soil(OutputGrid grid, const FieldTable &table, const std::vector<FieldVariable> &variables);

/// Appends the variables' @p layers at the @p sites, for GridSampler. The @p column must have been made for
/// them. A field on the levels whose variable has the extent of a plane is taken on the lowest level.
void sample_levels(AirColumn &column, const std::vector<Site> &sites,
                   const std::vector<FieldVariable> &variables, const OutputGrid &grid, bool extrapolates,
                   std::vector<double> &layers);
} // namespace bora::internal
