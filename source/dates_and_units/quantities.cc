#include "dates_and_units/quantities.h"

#include "text/spelling.h"

namespace bora::internal
{
Convention convention(Quantity quantity)
{
  switch (quantity) {
  case Quantity::height:
    return {"height or geopotential", "m", "gpm, dam or m2 s-2",
            "gh hgt zg z geopotential fi hgtprs hgt_prs hgt_p0_l100_gll0 "
            "geopotential_height_isobaric geopotential_height z3 surface_height h",
            "geopotential geopotential_height altitude height_above_mean_sea_level"};
  case Quantity::temperature:
    return {"temperature", "K", "degC",
            "t air ta temperature temp tmp tmpprs tmp_p0_l100_gll0 temperature_isobaric", "air_temperature"};
  case Quantity::eastward_wind:
    return {"eastward wind", "m/s", "knots or km/h",
            "u uwnd ua u_component_of_wind ugrd ugrdprs ugrd_p0_l100_gll0 "
            "u-component_of_wind_isobaric",
            "eastward_wind x_wind grid_eastward_wind"};
  case Quantity::northward_wind:
    return {"northward wind", "m/s", "knots or km/h",
            "v vwnd va v_component_of_wind vgrd vgrdprs vgrd_p0_l100_gll0 "
            "v-component_of_wind_isobaric",
            "northward_wind y_wind grid_northward_wind"};
  case Quantity::specific_humidity:
    return {"specific humidity", "kg/kg", "g/kg",
            "q shum hus qv specific_humidity spfh spfhprs spfh_p0_l100_gll0 specific_humidity_isobaric",
            "specific_humidity"};
  case Quantity::mixing_ratio:
    return {"mixing ratio of vapour", "kg/kg", "g/kg", "vapour mixr qvapor", "humidity_mixing_ratio"};
  case Quantity::relative_humidity:
    return {"relative humidity", "%", "1",
            "r rhum hur rh relhum relative_humidity rhprs rh_p0_l100_gll0 relative_humidity_isobaric rhw rhi",
            "relative_humidity"};
  case Quantity::relief:
    return {"orography", "m", "km or m2 s-2",
            "rose orog orography elevation topo topography relief hgt_surface hgtsfc geopotential_at_surface "
            "phis zs z hgt altitude band1 zsurf hsurf geopotential_height_surface hgt_p0_l1_gll0 "
            "topography_c oro hgt_m ter terrain z_sfc geosp fis geosurf sfcgeo surface_geopotential "
            "surface_altitude "
            "soilhgt gh",
            "surface_altitude surface_geopotential height_above_mean_sea_level"};
  case Quantity::surface_pressure:
    return {"surface pressure", "hPa", "Pa",
            "sp ps surface_pressure psfc pres_surface pressfc pressure_surface pres_p0_l1_gll0 pres",
            "surface_air_pressure"};
  case Quantity::land_fraction:
    return {"land mask", "1", "%",
            "lsm land land_sea_mask landmask land_mask landfrac sftlf frland land_surface landsfc",
            "land_binary_mask land_area_fraction"};
  case Quantity::skin_temperature:
    return {"skin temperature", "K", "degC",
            "skt skin_temperature tsk ts t_g tmp_surface tmpsfc temperature_surface t",
            "surface_temperature"};
  case Quantity::sea_temperature:
    return {"sea-surface temperature", "K", "degC", "sst tos sea_surface_temperature",
            "sea_surface_temperature"};
  case Quantity::sea_ice:
    return {"cover of sea ice", "1", "%", "ci siconc icec seaice fr_ice icec_surface icecsfc",
            "sea_ice_area_fraction"};
  case Quantity::snow:
    return {"water of the snow", "kg m-2", "m of water equivalent",
            "sdwe weasd snw w_snow weasd_surface weasdsfc sd",
            "surface_snow_amount lwe_thickness_of_surface_snow_amount"};
  case Quantity::soil_temperature:
    return {"temperature of the soil", "K", "degC", "st tsoil sot tsl t", "soil_temperature"};
  case Quantity::soil_water:
    return {"water of the soil", "1", "m3 m-3", "soilw vsw", "volume_fraction_of_condensed_water_in_soil"};
  default:
    return {"field", "", "", "", ""};
  }
}

bool is_at_ground(Quantity quantity)
{
  return quantity >= Quantity::relief && quantity <= Quantity::snow;
}

bool is_of_air(Quantity quantity)
{
  return quantity > Quantity::any && quantity < Quantity::relief;
}

bool is_geometric_height(const std::string &standard_name)
{
  return is_among(standard_name, "altitude height_above_mean_sea_level");
}

bool is_in_soil(Quantity quantity)
{
  return quantity == Quantity::soil_temperature || quantity == Quantity::soil_water;
}

bool is_wind(Quantity quantity)
{
  return quantity == Quantity::eastward_wind || quantity == Quantity::northward_wind;
}

std::optional<Conversion> conversion_to(Quantity quantity, const std::string &units)
{
  if (quantity == Quantity::height || quantity == Quantity::relief)
    if (const std::optional<Conversion> geopotential = unit_conversion(units, "m2 s-2"))
      return Conversion{geopotential->factor / standard_gravity};
  const bool is_share = quantity == Quantity::land_fraction || quantity == Quantity::sea_ice ||
                        quantity == Quantity::soil_water;
  if (is_share && (units.empty() || is_among(plain_units(units), "m3/m3 m3m-3")))
    return Conversion();
  if (quantity == Quantity::snow && units.rfind("m of water", 0) == 0)
    return Conversion{1000};
  // To UDUNITS, a share of the volume and a share of the mass are both mere numbers.
  const std::string plain = plain_units(units);
  if (plain.find("mol") != std::string::npos || is_among(plain, "ppmv ppbv v/v m3/m3 m3m-3") ||
      (plain == "%" && convention(quantity).unit == std::string("kg/kg")))
    return {};
  return unit_conversion(units, convention(quantity).unit);
}
} // namespace bora::internal
