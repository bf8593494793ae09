#pragma once

#include <bora/base/parameters.h>

#include <string>

namespace bora::internal
{
/// The defaults of a case on a cubed sphere with @p cells along a panel's edge, followed by @p more.
Settings sphere_defaults(int cells, const std::string &step, const std::string &end,
                         const std::string &output_interval, const Settings &more = {});

/// The domain of a slice case.
struct SliceDomain
{
  int width;         ///< m
  int height;        ///< m
  const char *cells; ///< As `Mesh/Cells`.
  const char *sides; ///< As `Mesh/Sides`.
  const char *grid;  ///< As `Output/Grid`.
};

/// The defaults of a case on a slice, followed by @p more.
Settings slice_defaults(const SliceDomain &domain, const std::string &step, const std::string &end,
                        const std::string &output_interval, const Settings &more);

/// The settings of `Slice/Reference`, followed by @p more. The constant-N profile has N = 0.01/s.
Settings reference_defaults(const std::string &profile, int surface_temperature, const Settings &more = {});

/// The domain of a case in a box.
struct BoxDomain
{
  int width;         ///< Along x, in m.
  int length;        ///< Along y, in m.
  const char *cells; ///< As `Mesh/Cells`.
  const char *sides; ///< As `Mesh/Sides`, both ways.
  const char *grid;  ///< As `Output/Grid`.
};

/// The defaults of a case in a box, followed by @p more.
Settings box_defaults(const BoxDomain &domain, const std::string &step, const std::string &end,
                      const std::string &output_interval, const Settings &more);

/// The columns of a three-dimensional case: the section `Vertical`, and the reference atmosphere.
struct ColumnDefaults
{
  int lid; ///< m
  int layers;
  int degree;
  int stretching;
  const char *profile;     ///< As `Atmosphere/Reference/Profile`.
  int surface_temperature; ///< K
};

/// The settings of @p columns, followed by @p more.
Settings column_defaults(const ColumnDefaults &columns, const Settings &more = {});

/// The settings of a planet that does not rotate, and is smaller than the Earth by a @p factor, followed by
/// @p more.
Settings small_planet_defaults(int factor, const Settings &more = {});
} // namespace bora::internal
