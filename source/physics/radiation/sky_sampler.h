#pragma once

#include "fields/air_fields.h"
#include "physics/radiation/cell_parts.h"
#include "physics/radiation/transfer.h"

namespace bora::internal
{
/// Makes the columns that radiation sees from the means over the parts of cells.
class SkySampler
{
public:
  /// In mol/mol, at a pressure in Pa and a latitude in radians.
  using Ozone = std::function<double(double pressure, double latitude)>;

  /// Without clouds unless it @p sees_clouds. Collective.
  SkySampler(const AirFields &air, Ozone ozone, bool sees_clouds);

  /// It lacks its sun and its seed. Three layers above the model's lid hold the rest of the ozone.
  SkyColumn column(const CellParts &parts, int part) const;

  Place place(const CellParts &parts, int part) const;

  /// The albedo of a ground of which nothing is known.
  static constexpr double plain_albedo = 0.1;

private:
  void add_clouds(const CellParts &parts, int part, const Profile &masses, SkyColumn &sky) const;
  double site(int component, std::size_t node) const;
  double thickness(std::size_t node, int k) const;

  /// Null if the run has none.
  const VolumeField *find(const char *name) const;

  const AirFields &air;
  Ozone ozone;
  const VolumeField &temperature, &pressure, &density, &vapour;
  const VolumeField *fraction, *liquid, *ice, *skin, *albedo;
};
} // namespace bora::internal
