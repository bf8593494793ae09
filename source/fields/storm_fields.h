#pragma once

#include "fields/air_field.h"

namespace bora::internal
{
/// The rain and the latent heat of the latest step, and the reflectivity on the levels and as the column's
/// greatest. For moist runs.
std::vector<AirField> rain_fields();

/// The updraught helicity, and if the run @p keeps_swath, its greatest value so far.
std::vector<AirField> helicity_fields(bool keeps_swath);

/// Whether the results of a sounding hold the field of this @p name, though those of other boxes do not.
bool is_read_for_storms(const std::string &name);
} // namespace bora::internal
