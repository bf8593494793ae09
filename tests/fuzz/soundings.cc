#include "input/sounding_rows.h"
#include "targets.h"
#include "text/encoding.h"

#include <cmath>
#include <utility>

namespace bora::fuzz
{
bool soundings(const std::string &bytes)
{
  using namespace internal;
  return is_accepted([&] {
    const SoundingRows sounding(decoded_text(bytes, "sounding"), "sounding");
    require(sounding.rows.front().height == 0 && sounding.rows.front().theta && sounding.rows.back().theta,
            "a sounding begins at the ground, and has a temperature at both ends");
    double below = -1;
    for (const SoundingRows::Row &row : sounding.rows) {
      require(row.height > std::exchange(below, row.height), "heights rise");
      require(std::isfinite(row.theta.value_or(0) + row.u.value_or(0)) && row.vapour.value_or(0) >= 0,
              "values are finite");
    }
  });
}
} // namespace bora::fuzz
