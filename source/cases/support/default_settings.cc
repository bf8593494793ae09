#include "cases/support/default_settings.h"

#include <bora/base/constants.h>

#include "text/number_text.h"

namespace bora::internal
{
namespace
{
Settings joined(Settings first, const Settings &second)
{
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Settings times(const std::string &step, const std::string &end, const std::string &output_interval,
               const Settings &more)
{
  return joined({{"Time/Step", step}, {"Time/End", end}, {"Output/Interval", output_interval}}, more);
}
} // namespace

Settings sphere_defaults(int cells, const std::string &step, const std::string &end,
                         const std::string &output_interval, const Settings &more)
{
  return joined({{"Mesh/Type", "cubed-sphere"}, {"Mesh/Cells", std::to_string(cells)}},
                times(step, end, output_interval, more));
}

Settings slice_defaults(const SliceDomain &domain, const std::string &step, const std::string &end,
                        const std::string &output_interval, const Settings &more)
{
  return joined({{"Mesh/Type", "slice"},
                 {"Mesh/Width", std::to_string(domain.width)},
                 {"Mesh/Height", std::to_string(domain.height)},
                 {"Mesh/Cells", domain.cells},
                 {"Mesh/Sides", domain.sides},
                 {"Output/Grid", domain.grid}},
                times(step, end, output_interval, more));
}

Settings reference_defaults(const std::string &profile, int surface_temperature, const Settings &more)
{
  return joined({{"Slice/Reference/Profile", profile},
                 {"Slice/Reference/Surface temperature", std::to_string(surface_temperature)}},
                more);
}

Settings box_defaults(const BoxDomain &domain, const std::string &step, const std::string &end,
                      const std::string &output_interval, const Settings &more)
{
  return joined({{"Mesh/Type", "box"},
                 {"Mesh/Width", std::to_string(domain.width)},
                 {"Mesh/Length", std::to_string(domain.length)},
                 {"Mesh/Cells", domain.cells},
                 {"Mesh/Sides", domain.sides},
                 {"Mesh/Sides in y", domain.sides},
                 {"Output/Grid", domain.grid}},
                times(step, end, output_interval, more));
}

Settings column_defaults(const ColumnDefaults &columns, const Settings &more)
{
  return joined({{"Vertical/Lid", std::to_string(columns.lid)},
                 {"Vertical/Layers", std::to_string(columns.layers)},
                 {"Vertical/Degree", std::to_string(columns.degree)},
                 {"Vertical/Stretching", std::to_string(columns.stretching)},
                 {"Atmosphere/Reference/Profile", columns.profile},
                 {"Atmosphere/Reference/Surface temperature", std::to_string(columns.surface_temperature)}},
                more);
}

Settings small_planet_defaults(int factor, const Settings &more)
{
  return joined({{"Planet/Radius", shortest_digits(earth::radius / factor)}, {"Planet/Rotation rate", "0"}},
                more);
}
} // namespace bora::internal
