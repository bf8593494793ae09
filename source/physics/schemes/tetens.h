#pragma once

#include <bora/physics/water.h>

namespace bora::internal
{
/// Saturation in Kessler's scheme, as Klemp and Wilhelmson (1978) have it.
constexpr water::SaturationLaw tetens{380 / water::epsilon, 17.27, 273, 36, 0};
} // namespace bora::internal
