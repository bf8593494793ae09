#include "analyses/weather_source.h"

#include <algorithm>

namespace bora::internal
{
std::vector<double> WeatherSource::filled_levels() const
{
  std::vector<double> levels = series.levels(time);
  const auto is_absent = [&](double level) { return level <= 0 || series.is_empty(time, level); };
  levels.erase(std::remove_if(levels.begin(), levels.end(), is_absent), levels.end());
  std::sort(levels.rbegin(), levels.rend());
  return levels;
}

bool WeatherSource::lies_on(const StoredField &field) const
{
  const auto fits = [&](const StoredField &own) {
    return own.columns == field.columns && own.rows == field.rows && own.projection == field.projection;
  };
  const std::vector<double> levels = series.levels(time);
  return levels.empty() ? fits(series.holder(time, {}))
                        : std::all_of(levels.begin(), levels.end(),
                                      [&](double level) { return fits(series.holder(time, level)); });
}
} // namespace bora::internal
