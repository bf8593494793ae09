/// @file
/// The module libbora_geotiff.so, through which open_geotiff() reads a raster with GDAL.

#include <bora/base/constants.h>
#include <bora/base/errors.h>

#include "formats/stored_field.h"
#include "regridding/projection.h"

#include <gdal.h>
#include <gdal_frmts.h>
#include <ogr_srs_api.h>

#include <cmath>

namespace
{
using namespace bora;
using namespace bora::internal;
using Dataset = std::shared_ptr<void>;

class GeotiffBand : public StoredField
{
public:
  GeotiffBand(Dataset file, int number, const std::string &file_name)
      : dataset(std::move(file)), band(GDALGetRasterBand(dataset.get(), number))
  {
    name = text(file_name, ", band ", number);
    units = GDALGetRasterUnitType(band);
    levels.kind = Levels::Kind::ground;
    missing_rule = "its no-data value";
    std::array<double, 6> transform{};
    OGRSpatialReferenceH system = GDALGetSpatialRef(dataset.get());
    if (GDALGetGeoTransform(dataset.get(), transform.data()) != CE_None || system == nullptr)
      throw InputError(name + ": it does not say where it lies. Use a file with a projection and bounds.");
    if (transform[2] != 0 || transform[4] != 0)
      throw InputError(
          name + ": its rows are turned against its projection. Straighten them with `gdalwarp IN OUT`.");

    const bool has_angles = OSRIsGeographic(system) != 0;
    const double unit = has_angles ? OSRGetAngularUnits(system, nullptr) / radians_per_degree : 1;
    const double meridian = has_angles ? OSRGetPrimeMeridian(system, nullptr) : 0;
    for (int column = 0; column < GDALGetRasterXSize(dataset.get()); ++column)
      columns.push_back(meridian + unit * (transform[0] + (column + 0.5) * transform[1]));
    for (int row = 0; row < GDALGetRasterYSize(dataset.get()); ++row)
      rows.push_back(unit * (transform[3] + (row + 0.5) * transform[5]));
    if (!has_angles) {
      projection = Projection::from_wkt(GDALGetProjectionRef(dataset.get()));
      grid_description = text("the projection '", OSRGetName(system), "'");
    }
    grid = has_angles ? Grid::longitude_latitude : projection.empty() ? Grid::other : Grid::projected;
  }

  std::vector<double> read(std::size_t time, std::size_t level) const override
  {
    return read_part(time, level, {{0, 0}, {columns.size(), rows.size()}});
  }

  std::vector<double> read_part(std::size_t /*time*/, std::size_t /*level*/,
                                const RecordPart &part) const override
  {
    if (static_cast<double>(part.count[0] * part.count[1]) > most_record_values)
      throw InputError(text(name, ": it has over ", most_record_values, " values. Use a coarser grid."));
    std::vector<double> values(part.count[0] * part.count[1]);
    std::vector<unsigned char> is_valid(values.size());
    const auto load = [&](GDALRasterBandH from, void *to, GDALDataType type) {
      const auto width = static_cast<int>(part.count[0]);
      const auto height = static_cast<int>(part.count[1]);
      if (GDALRasterIO(from, GF_Read, static_cast<int>(part.first[0]), static_cast<int>(part.first[1]), width,
                       height, to, width, height, type, 0, 0) != CE_None)
        throw InputError(
            text(name, ": GDAL cannot read it (", CPLGetLastErrorMsg(), "). Use an undamaged file."));
    };
    load(band, values.data(), GDT_Float64);
    load(GDALGetMaskBand(band), is_valid.data(), GDT_Byte);
    GDALFlushCache(dataset.get());
    const double scale = GDALGetRasterScale(band, nullptr);
    const double offset = GDALGetRasterOffset(band, nullptr);
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = is_valid[i] != 0 ? offset + scale * values[i] : NAN;
    return values;
  }

private:
  Dataset dataset;
  GDALRasterBandH band;
};

class Geotiff : public DataFile
{
public:
  explicit Geotiff(const DataPath &file)
  {
    name = file.name;
    CPLSetErrorHandler(CPLQuietErrorHandler);
    GDALRegister_GTiff();
    dataset.reset(GDALOpen(file.path.c_str(), GA_ReadOnly), GDALClose);
    if (!dataset)
      throw InputError(
          text(name, ": GDAL cannot open it (", CPLGetLastErrorMsg(), "). Use an undamaged file."));
    for (int number = 1; number <= GDALGetRasterCount(dataset.get()); ++number)
      entries.push_back({text("band", number), ""});
  }

  StoredFields fields(std::size_t index) const override
  {
    return {std::make_shared<GeotiffBand>(dataset, static_cast<int>(index) + 1, name)};
  }

private:
  Dataset dataset;
};
} // namespace

extern "C" DataFile *bora_open_geotiff(const DataPath &file)
{
  return new Geotiff(file);
}
