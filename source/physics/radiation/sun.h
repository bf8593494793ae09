#pragma once

#include <bora/numerics/place.h>
#include <bora/physics/column_block.h>

namespace bora::internal
{
/// Since the year began.
inline double days_of_year(const CalendarTime &date)
{
  return date.day_of_year - 1 + date.hour / 24;
}

/// The Earth's sun during some time, by the series of Spencer (1971).
class Sun
{
public:
  /// From so many @p days after the year's start, for a @p duration in s.
  Sun(double days, double duration);

  /// Its irradiance over the year's mean.
  double strength() const { return nearness; }

  struct Light
  {
    double cosine; ///< The mean cosine of its zenith angle, in which the night counts as zero.
    double share;  ///< Of the time in which it is up.
  };

  /// With a horizon that is lower by a small @p dip, in radians.
  Light at(const Place &place, double dip = 0) const;

private:
  double declination;
  double nearness;
  double first_angle; ///< The hour angle at longitude 0.
  double turn;        ///< Of the Earth during the time.
};
} // namespace bora::internal
