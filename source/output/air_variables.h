#pragma once

#include "output/air_column.h"
#include "output/field_layout.h"

namespace bora::internal
{
/// A quantity of AirColumn under its name in the results.
struct AirVariable
{
  int quantity;
  FieldVariable description;
};

/// Those of the @p quantities that this air has, in their order. `first_tracer` stands for all tracers.
std::vector<AirVariable> air_variables(const AirFields &air, const std::vector<int> &quantities);

/// What is written of points that are given by their height: in a box, at stations, and for ParaView.
std::vector<AirVariable> variables_at_heights(const AirFields &air);

/// A variable has a layer for each of the @p levels if its extent is the volume, and else one.
std::size_t count_layers(const std::vector<AirVariable> &variables, const OutputLevels &levels);

/// Appends the variables' @p layers at the @p sites, for GridSampler. A point's quantity whose extent is the
/// plane is that of the model's lowest level.
void sample_levels(AirColumn &column, const std::vector<Site> &sites,
                   const std::vector<AirVariable> &variables, const OutputLevels &levels, bool extrapolates,
                   std::vector<double> &layers);
} // namespace bora::internal
