#pragma once

#include "files/data_paths.h"
#include "formats/labels.h"

#include <array>
#include <memory>
#include <vector>

/// @file
/// What the readers of NetCDF and of GRIB have in common. Every fault is an InputError that names the file.

namespace bora::internal
{
/// The time of one record.
struct RecordTime
{
  std::optional<double> seconds = {}; ///< The time of validity, as the field's calendar counts it.
  double precision = 0;               ///< In s: how far the file's number format may have moved it.
  std::optional<double> elapsed = {}; ///< In s since the file's own epoch, which may be unknown.
  double lead = 0;                    ///< In s since the forecast began.
  double mean_from = 0;               ///< The bounds of a mean or a sum, in s from the time of validity.
  double mean_until = 0;
  double nominal = 0; ///< The time that the file gives such a mean, likewise.

  /// A mean is valid in the middle of its bounds, whichever end its file names.
  void move_to_middle()
  {
    const double middle = (mean_from + mean_until) / 2;
    seconds = seconds ? std::optional(*seconds + middle) : std::nullopt;
    mean_from -= middle;
    mean_until -= middle;
    nominal -= middle;
  }
};

/// Where a field lies in the vertical.
struct Levels
{
  enum class Kind
  {
    unstated,
    ground,
    pressure,
    soil,
    hybrid, ///< Model levels whose pressure is a + b times that at the ground.
    other   ///< Other model levels, heights, the tropopause and so on.
  };

  /// Hybrid levels by their @p numbers, from 1. The @p faces are GRIB's `pv`: a in Pa at each, and then b.
  static Levels between(const std::vector<double> &faces, const std::vector<double> &numbers);

  Kind kind = Kind::unstated;
  std::vector<double> pressures = {}; ///< In hPa. In the soil, the depths of the layers' centres in m.
  std::string description = {};       ///< Of another kind, to follow "it lies".
  bool may_be_ground = false;         ///< Whether a field of the ground may bear this other level by mistake.
  std::vector<double> b = {}; ///< Of hybrid levels. Their `pressures` are those over a ground at 1000 hPa.
};

/// Some of a record's columns and rows, by their numbers in the file.
struct RecordPart
{
  std::array<std::size_t, 2> first;
  std::array<std::size_t, 2> count;
};

/// One variable of a file, on one grid and one kind of level. Only read() touches its values.
class StoredField
{
public:
  enum class Grid
  {
    longitude_latitude, ///< In degrees.
    slice,              ///< x and z in m.
    projected,          ///< In m, or in degrees about a rotated pole.
    other
  };

  /// Along what a wind's components lie.
  enum class WindAxes
  {
    unstated,
    east_and_north,
    grid
  };

  virtual ~StoredField() = default;

  virtual bool has_record(std::size_t /*time*/, std::size_t /*level*/) const { return true; }

  /// Whether all of a record's values are missing.
  virtual bool is_empty(std::size_t time, std::size_t level) const;

  /// The values in the file's units, row by row in the order of the coordinates. Missing ones are NaN.
  virtual std::vector<double> read(std::size_t time, std::size_t level) const = 0;

  /// The same for a @p part. Unless a format can do better, it is cut from the whole.
  virtual std::vector<double> read_part(std::size_t time, std::size_t level, const RecordPart &part) const;

  std::string name; ///< File and variable, to begin a message.
  std::string units;
  std::string standard_name;
  Grid grid = Grid::other;
  std::string grid_description; ///< Of another grid, to follow "it lies on"; or "".
  std::string grid_remedy;      ///< For a message, if a tool can mend such a grid.
  std::string projection;       ///< The PROJ string of a projected grid.
  WindAxes wind_axes = WindAxes::unstated;
  std::vector<double> columns;
  std::vector<double> rows;
  Levels levels;
  Calendar calendar;
  std::vector<RecordTime> times{1}; ///< Never empty. All have a date, or none has.
  std::string date_fault;           ///< Why the file's times are no dates, if it has such times.
  std::string member;               ///< Of an ensemble, or "".
  std::string statistic;            ///< Such as "mean" or "variance" for what is no snapshot; or "".
  std::vector<std::string> traits;  ///< What else may tell it from a twin, such as "expver = 0005".
  Phase phase = Phase::unstated;    ///< If it is a relative humidity.
  bool is_derived = false;          ///< Whether Bora has made it from other fields, in its own units.
  std::string missing_rule;         ///< What marks a value as missing, or "".
  bool points_down = false;         ///< Whether its values are depths.
  std::string fault;                ///< Why no record can be chosen, with a remedy; or "".
};

using StoredFields = std::vector<std::shared_ptr<const StoredField>>;

/// A file of fields. Few are held open at a time, so there may be any number.
class DataFile
{
public:
  /// How the file calls a field. Several may have one name.
  struct Entry
  {
    std::string name;
    std::string standard_name;
    std::string group = {}; ///< Such as "/forecast/"; empty at the top.
    std::string stem = {};  ///< In lower case, if the rest of the name is a level of pressure.
  };

  virtual ~DataFile() = default;

  /// Those of entries[index]. There are several if it has the members of an ensemble.
  virtual StoredFields fields(std::size_t index) const = 0;

  std::string name;
  bool is_named = true; ///< As in DataPath.
  std::string remark;   ///< What it has that cannot be decoded, for messages; or "".
  std::vector<Entry> entries;
};

/// The most values in one record.
constexpr double most_record_values = 1e8;

std::unique_ptr<DataFile> open_netcdf(const DataPath &file);
std::unique_ptr<DataFile> open_grib(const DataPath &file);

/// Through GDAL, which is loaded only then. Throws InputError if Bora was built without it.
std::unique_ptr<DataFile> open_geotiff(const DataPath &file);

/// Any of them, as the file's first bytes say.
std::unique_ptr<DataFile> open_data_file(const DataPath &file);
} // namespace bora::internal
