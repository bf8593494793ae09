#pragma once

#include "fields/air_field.h"

/// @file The fields that Bora itself gives the atmosphere. Results keep the order in which they are listed.

namespace bora::internal
{
/// The air's state and what follows from it, on the levels.
std::vector<AirField> dry_air_fields(bool on_sphere, bool is_own_reference);

AirField relative_humidity_field();

/// Of a wind that is not prescribed.
AirField divergence_field();
AirField relaxation_zone_field();

/// The precipitation is the only one that is stored.
std::vector<AirField> surface_fields(bool has_physics);

/// A tracer that no scheme declares.
FieldSpec tracer_field(const std::string &name, const std::string &units, bool is_moist);
} // namespace bora::internal
