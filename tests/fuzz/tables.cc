#include "input/table_input.h"
#include "parameters/station_list.h"
#include "targets.h"
#include "text/encoding.h"

#include <cmath>

namespace bora::fuzz
{
bool tables(const std::string &bytes)
{
  using namespace internal;
  const bool is_terrain = is_accepted([&] {
    const CubicSpline ground = read_table(bytes, "table");
    for (const double x : {-1e9, 0., 0.5, 1234.})
      require(std::abs(ground(x)) < 1.001e9, "the ground stays within the range of the table");
  });
  return is_accepted([&] { read_station_list(decoded_text(bytes, "list"), {"list", 0, "/"}); }) || is_terrain;
}
} // namespace bora::fuzz
