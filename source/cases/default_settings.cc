#include "cases/default_settings.h"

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
} // namespace bora::internal
