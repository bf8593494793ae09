#pragma once

#include "analyses/region_ground.h"
#include "analyses/weather_window.h"
#include "driving/driver.h"

#include <set>

namespace bora::internal
{
/// The states in some NetCDF or GRIB files, one after another, as a region's driver. It opens only the files
/// of the time that it reads, and keeps two states of this rank's part.
class WeatherSeries : public RecordedDriver
{
public:
  /// For a run of that @p duration (s). It reads the start, and surveys the later times. Throws InputError
  /// unless they cover the region and the run.
  WeatherSeries(const WeatherParameters &parameters, const Region &region, const RegionPart &part,
                double duration, const CaseContext &context);

  AirValues air(const Location &location, double z, double time) const override;
  std::optional<double> tracer(const std::string &name, const Location &location, double z,
                               double time) const override;
  std::optional<double> ground(const Location &location) const override;
  bool is_on_earth() const override { return surface.is_on_earth; }

  const FieldOrigin &origin() const { return start; }
  const RegionGround::OfDriver &ground_maps() const { return surface; }

private:
  struct Moment
  {
    DateChoice date;
    std::vector<std::size_t> files; ///< Among the paths.
  };

  /// What the files hold.
  struct Index
  {
    std::map<double, Moment> moments; ///< By the second.
    std::map<std::pair<bool, bool>, std::set<double>>
        states; ///< By whether they are on model levels, and means.
    Calendar calendar;
  };

  /// Adds the times of one of the paths, which is that @p file.
  void add_times(std::size_t number, const DataFiles &file, Index &index) const;

  /// Sets `times` and `moments`. Returns the files that have an orography or a land mask, but no air.
  std::set<std::size_t> index_files(double duration);

  FieldRequest own_orography() const;
  void check_gaps() const;
  void check_top(double top) const;
  void read_ground(const DataFiles &files);

  /// Opens the files of a @p moment, and closes all others.
  DataFiles open(const Moment &moment) const;
  WeatherSurvey survey(const Moment &moment) const;
  WeatherWindow read(const Moment &moment) const;
  const Sounding &column(const Place &place, double time) const;
  const SoundingLevel &level(const Place &place, double z, double time) const;

  WeatherParameters parameters;
  Region region;
  CaseContext context;
  std::vector<DataPath> paths;
  std::map<Quantity, std::vector<std::size_t>> of_ground; ///< The paths that have those two.
  std::vector<Moment> moments;
  FieldOrigin start;
  bool has_humidity = false;
  RegionGround::OfDriver surface;
  std::optional<RegionField> relief; ///< Unsmoothed: the files' own, or else the shipped one.

  mutable RegionPart part;
  mutable std::map<std::size_t, std::shared_ptr<const DataFile>> open_files;
  mutable std::map<double, WeatherWindow> states;
  mutable std::optional<std::array<double, 3>> column_key; ///< The place and the time of the last column.
  mutable Sounding last_column;
  mutable SoundingLevel last_level{};
};
} // namespace bora::internal
