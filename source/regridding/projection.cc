#include "regridding/projection.h"

#include <bora/base/errors.h>

#include "text/spelling.h"

#include <proj.h>

#include <iomanip>

namespace bora::internal
{
namespace
{
/// It neither prints nor downloads.
PJ_CONTEXT *quiet_context()
{
  static PJ_CONTEXT *const context = [] {
    PJ_CONTEXT *made = proj_context_create();
    proj_log_level(made, PJ_LOG_NONE);
    proj_context_set_enable_network(made, 0);
    return made;
  }();
  return context;
}
} // namespace

Projection::Projection(const std::string &definition) : words(definition)
{
  if (definition.empty())
    return;
  has_angles = definition.find("+o_proj=l") != std::string::npos;
  handle.reset(proj_create(quiet_context(), replaced(definition, "+type=crs", "").c_str()), proj_destroy);
  if (!handle || proj_angular_input(handle.get(), PJ_FWD) == 0 || proj_pj_info(handle.get()).has_inverse == 0)
    throw InputError(text("PROJ knows no map projection ", cited(definition)));
}

std::string Projection::rotated(double longitude, double latitude, double pole_longitude)
{
  return text(std::setprecision(17), "+proj=ob_tran +o_proj=longlat +R=1 +o_lat_p=", latitude,
              " +o_lon_p=", pole_longitude, " +lon_0=", longitude + 180);
}

std::string Projection::from_wkt(const std::string &wkt)
{
  const std::shared_ptr<PJ> system(
      proj_create_from_wkt(quiet_context(), wkt.c_str(), nullptr, nullptr, nullptr), proj_destroy);
  const char *words =
      system ? proj_as_proj_string(quiet_context(), system.get(), PJ_PROJ_4, nullptr) : nullptr;
  return words != nullptr ? words : "";
}

MapPoint Projection::operator()(const Place &place) const
{
  if (!handle)
    return {place.longitude, place.latitude};
  const PJ_COORD point = proj_trans(handle.get(), PJ_FWD, proj_coord(place.longitude, place.latitude, 0, 0));
  return {point.xy.x, point.xy.y};
}

Place Projection::place(const MapPoint &point) const
{
  if (!handle)
    return {point[0], point[1]};
  const PJ_COORD angles = proj_trans(handle.get(), PJ_INV, proj_coord(point[0], point[1], 0, 0));
  return {angles.lp.lam, angles.lp.phi};
}
} // namespace bora::internal
