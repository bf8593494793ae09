#pragma once

#include "dates_and_units/quantities.h"
#include "formats/labels.h"
#include "regridding/level_fields.h"
#include "regridding/map_field.h"

namespace bora::internal
{
/// The mixing ratio of vapour on all levels, from a @p humidity of that @p kind in which some may be empty.
/// Clips it to between zero and saturation, and logs how much that was.
template <typename Field>
std::vector<Field> vapour_mixing_ratios(std::vector<Field> humidity, Quantity kind, Phase phase,
                                        const std::vector<Field> &temperatures,
                                        const std::vector<double> &pressures,
                                        const std::function<void(const std::string &)> &log);
} // namespace bora::internal
