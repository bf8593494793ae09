#include <bora/physics/block_physics.h>
#include <bora/physics/condensing.h>

#include "fields/block.h"
#include "physics/saturation.h"
#include "physics/schemes/look_ahead.h"

namespace bora::internal
{
namespace
{
/// Vapour condenses to cloud, or cloud evaporates, until the air is just saturated or clear. Nothing falls.
class SaturationAdjustment : public BlockPhysics, public Condensing
{
public:
  void declare_parameters(const ParameterSection &section) override { declare_look_ahead(section, unused); }

  void declare_fields(FieldRegistry &fields) const override
  {
    fields.require("vapour");
    fields.require("cloud");
  }

  void advance(ColumnBlock &block, double /*step*/) const override
  {
    const BlockView<double> theta = block.write("theta");
    const BlockView<double> vapour = block.write("vapour");
    const BlockView<double> cloud = block.write("cloud");
    for (int k = 0; k < block.n_levels; ++k)
      for (int p = 0; p < block.n_columns / lanes; ++p) {
        const auto at = [&](const auto &view) -> decltype(auto) { return Block::pack(view, k, p); };
        const Pack temperature = at(theta) * at(block.exner);
        MoistAir<Pack> air{
            block.has_moist_heat_capacities, at(block.pressure), temperature, at(vapour), at(cloud), 0.};
        air.saturate(saturation());
        at(theta) += (air.temperature - temperature) / at(block.exner);
        at(vapour) = air.vapour;
        at(cloud) = air.cloud;
      }
  }

private:
  bool unused = false;
};

const RegisterPlugin<SaturationAdjustment> registration("saturation-adjustment");
} // namespace
} // namespace bora::internal
