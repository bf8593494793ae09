#pragma once

#include "fields/air_fields.h"

namespace bora::internal
{
/// Gives a carried or stored field new @p values, and keeps the pressure, θ and all other fields as they are.
/// Collective. Throws std::invalid_argument if the field is derived, or the values are out of its bounds.
void replace_field(const AirSetting &setting, const std::string &name, VolumeField values, AirState &state);
} // namespace bora::internal
