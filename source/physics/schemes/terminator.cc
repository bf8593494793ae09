#include "physics/schemes/terminator.h"

#include <bora/physics/column_physics.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
/// Two tracers whose sum Cl + 2 Cl2 stays constant only if the transport keeps linear relations.
class Terminator : public ColumnPhysics
{
public:
  std::vector<std::string> tracers() const override { return {"Cl", "Cl2"}; }

  void advance(const Column &column, double step, ColumnState &state) const override
  {
    Profile &atoms = state.tracer("Cl");
    Profile &molecules = state.tracer("Cl2");
    const Chlorine chlorine = Chlorine::at(column.location.place);
    for (int k = 0; k < column.size(); ++k) {
      // A negative Cl, from transport without the limiter, would recombine without bound.
      const double exact = chlorine.gain(std::max(atoms[k], 0.), atoms[k] + 2 * molecules[k], step);
      const double gain = std::min(std::max(exact, -atoms[k]), 2 * molecules[k]);
      atoms[k] += gain;
      molecules[k] -= gain / 2;
    }
  }
};

const RegisterPlugin<Terminator> registration("terminator");
} // namespace
} // namespace bora::internal
