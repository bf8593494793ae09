#include "analyses/level_reader.h"

namespace bora::internal
{
Range plausible_range(Quantity quantity, double pressure)
{
  switch (quantity) {
  case Quantity::height:
    return {0.8 * standard_height(pressure) - 1000, 1.2 * standard_height(pressure) + 1000};
  case Quantity::temperature:
    return {100, 400};
  case Quantity::relative_humidity:
    return {-50, 300};
  case Quantity::specific_humidity:
  case Quantity::mixing_ratio:
    return {-0.005, 0.1};
  default:
    return {-500, 500};
  }
}
} // namespace bora::internal
