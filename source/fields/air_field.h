#pragma once

#include <bora/physics/field_registry.h>

#include "columns/volume_field.h"

namespace bora::internal
{
class AirFields;

using Where = FieldSpec::Where;
using Life = FieldSpec::Life;

/// The results that hold a field unless `Output/Variables` says otherwise.
namespace usual_in
{
enum : unsigned
{
  nothing = 0,
  pressure_levels = 1, ///< These three are the forms of fields.nc.
  global_heights = 2,
  box = 4,
  stations = 8, ///< With the files for ParaView.
  means_on_pressures = 16,
  means_on_heights = 32,
  heights = global_heights | box | stations,
  grids = pressure_levels | global_heights | box,
  means = means_on_pressures | means_on_heights,
  everything = grids | stations | means
};
} // namespace usual_in

/// A field of a three-dimensional run. It lies in the state, or comes from `derive` or `compute`.
struct AirField : FieldSpec
{
  /// The members of BasicState.
  enum class Storage
  {
    none,
    variables,
    tracers,
    stored
  };

  /// How output finds its value between the nodes.
  enum class Sampling
  {
    polynomial,
    logarithmic, ///< A pressure's logarithm is nearly linear in height.
    below_peak,  ///< It stays under the greatest value at the cell's nodes.
    monotone,    ///< A mean of the nearest nodes. It keeps the integral, and rises wherever they do.
    height,      ///< These two are not interpolated, but follow from the others.
    sea_level
  };

  /// Whether it is a wind's component. Those lie along each cell's own axes.
  Role role() const
  {
    return name == "u" ? Role::first_component : name == "v" ? Role::second_component : Role::scalar;
  }

  unsigned usual = usual_in::everything;
  Sampling sampling = Sampling::polynomial;
  Storage storage = Storage::none;
  std::size_t index = 0;     ///< In its storage.
  bool is_writable = false;  ///< By schemes.
  bool is_of_scheme = false; ///< Or of the user; else it is Bora's own.

  /// Makes it from whole fields, perhaps with other ranks.
  std::function<VolumeField(const AirFields &)> compute = {};
};
} // namespace bora::internal
