#pragma once

#include "physics/column_air.h"

#include <cstdint>
#include <memory>

namespace bora::internal
{
/// What radiation sees of a column. Its layers and their faces count from the ground up.
struct SkyColumn
{
  int size() const { return static_cast<int>(temperature.size()); }

  Profile face_pressure; ///< Pa
  Profile face_temperature;
  Profile temperature;
  Profile vapour; ///< In moles for each mole of dry air, as is the ozone.
  Profile ozone;
  Profile cloud_fraction;
  Profile liquid; ///< Within the cloud, in g/m², as is the ice.
  Profile ice;
  double skin_temperature = 0; ///< The ground is black in the longwave.
  double albedo = 0;
  double cosine = 0;         ///< Of the sun's zenith angle. With 0 it gets no sunlight.
  double carbon_dioxide = 0; ///< mol/mol
  std::uint32_t seed = 0;    ///< Of the clouds that each wavelength meets.
};

/// At the faces of a column. Longwave ones are in W/m², and shortwave ones are shares of what arrives at the
/// top.
struct Fluxes
{
  double net_down(int face) const { return down[face] - up[face]; }

  Profile up;
  Profile down;
  double window = 0; ///< The share of a change in the ground's emission that leaves at the top.
};

/// Solves for the radiation in some columns of one size. No column's result depends on the others.
class RadiativeTransfer
{
public:
  using SkyColumns = std::vector<const SkyColumn *>;

  virtual ~RadiativeTransfer() = default;
  virtual std::vector<Fluxes> longwave(const SkyColumns &columns) const = 0;
  virtual std::vector<Fluxes> shortwave(const SkyColumns &columns) const = 0;
};

/// One band each way.
const RadiativeTransfer &grey_transfer();

/// Whether Bora was built with RTE+RRTMGP (Pincus et al. 2019).
bool has_rrtmgp();

/// That library with its reduced tables, which are read at the first call. Throws InputError without it.
const RadiativeTransfer &rrtmgp_transfer();
} // namespace bora::internal
